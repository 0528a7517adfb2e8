/** Yosys blocks the thread that it runs on, so it has this one to itself. */
import type { Command } from "@yowasp/yosys";
import { port } from "kstep:yosys-port";
import { messageOf } from "../../message.js";
import { DesignError } from "../design-error.js";
import type { RunYosys } from "../slang/compile.js";
import { interceptMemory, setMemoryCap } from "./memory-cap.js";
import type { Order, Report } from "./protocol.js";
import { readDesign } from "./read-design.js";

const VERSION = "0.70.62-dev.1236";
/** A longer string is past what engines allow. */
const MAX_TREE_MB = 500;
const TOO_DEEP =
  "An expression or a statement is nested too deeply to read. Split it with a variable.";

interceptMemory();

async function load(): Promise<Command> {
  const { runYosys } = await import("@yowasp/yosys");
  // Without arguments it only fetches and compiles, and only the first time.
  await runYosys(undefined, undefined, { fetchProgress: () => undefined });
  return runYosys;
}

function adviceFor(error: unknown): string {
  return error instanceof WebAssembly.CompileError
    ? "Verilog needs Node 22 or newer, or a browser of 2025 or later, since Yosys uses WebAssembly's exceptions. Install one from https://nodejs.org."
    : `Verilog needs Yosys, which could not be loaded. Install it with: npm install @yowasp/yosys@${VERSION}\n  (${messageOf(error)})`;
}

function runner(yosys: Command, { maxMemoryMb }: Order): RunYosys {
  const tooLarge = (limit: string) =>
    new DesignError(`The design is too large to read within ${limit}.`).withCode("too-large");
  return async (command, files) => {
    const decoder = new TextDecoder();
    let text = "";
    const write = (bytes: Uint8Array | null) => {
      if (text.length > MAX_TREE_MB * 2 ** 20)
        throw tooLarge(`the limit of ${MAX_TREE_MB} MB for its syntax tree`);
      if (bytes) text += decoder.decode(bytes, { stream: true });
    };
    setMemoryCap(maxMemoryMb);
    try {
      await yosys(["-Q", "-T", "-p", command], files, {
        stdout: write,
        stderr: write,
        decodeASCII: false,
      });
    } catch (error) {
      if (error instanceof DesignError) throw error;
      if (text.includes("No such command: read_slang"))
        throw new Error(adviceFor("This version has no read_slang."), { cause: error });
      if (text.includes("std::bad_alloc"))
        throw tooLarge(maxMemoryMb === undefined ? "4 GB" : `the ${maxMemoryMb} MB of maxMemoryMb`);
      if (!text.includes("ERROR: "))
        throw new DesignError(`slang stopped on this design (${messageOf(error)}). ${TOO_DEEP}`);
    }
    // eslint-disable-next-line no-control-regex -- slang colours what it prints.
    return text.replace(/\x1b\[[\d;]*m/g, "");
  };
}

async function serve(order: Order): Promise<Report> {
  let yosys;
  try {
    yosys = await load();
  } catch (error) {
    return { type: "failed", code: "load-failed", message: adviceFor(error) };
  }
  port.post({ type: "loaded" });
  try {
    return { type: "done", design: await readDesign(runner(yosys, order), order) };
  } catch (error) {
    if (error instanceof RangeError && /stack/i.test(error.message))
      return { type: "failed", code: "bad-design", message: TOO_DEEP };
    if (!(error instanceof DesignError))
      return { type: "failed", code: "internal", message: messageOf(error) };
    const { code, message, source, diagnostics } = error;
    return {
      type: "failed",
      code,
      message,
      source,
      diagnostics: code === "bad-design" ? diagnostics : undefined,
    };
  }
}

port.listen((order) => void serve(order).then((report) => port.post(report)));
