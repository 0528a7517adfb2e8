/** Yosys blocks the thread that it runs on, so it has this one to itself. */
import { port } from "kstep:yosys-port";
import { messageOf } from "../../message.js";
import { DesignError } from "../design-error.js";
import { elaborate } from "./elaborate.js";
import type { Order, Report } from "./protocol.js";

const INSTALL = "npm install @yowasp/yosys@0.55.944";

async function load() {
  const { runYosys } = await import("@yowasp/yosys");
  // Without arguments it only fetches and compiles, and only the first time.
  await runYosys();
  return runYosys;
}

async function serve(order: Order): Promise<Report> {
  let yosys;
  try {
    yosys = await load();
  } catch (error) {
    const message = `Verilog needs Yosys, which could not be loaded. Install it with: ${INSTALL}\n  (${messageOf(error)})`;
    return { type: "failed", code: "load-failed", message };
  }
  port.postMessage({ type: "loaded" });
  try {
    return { type: "done", design: await elaborate(yosys, order) };
  } catch (error) {
    return error instanceof DesignError
      ? { type: "failed", code: "bad-design", message: error.message, source: error.source }
      : { type: "failed", code: "internal", message: messageOf(error) };
  }
}

port.addEventListener("message", ({ data }) => {
  void serve(data).then((report) => port.postMessage(report));
});
