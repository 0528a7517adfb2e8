import { platform } from "kstep:platform";
import { compileBuiltIn } from "kstep:wasm";
import { KstepError } from "../error.js";
import { messageOf } from "../message.js";
import type { WasmSource } from "../options.js";

type Source = Exclude<WasmSource, URL> | undefined;

const byUrl = new Map<string | undefined, Promise<WebAssembly.Module>>();
const byObject = new WeakMap<object, Promise<WebAssembly.Module>>();

/** Compiles each source once. A failure is forgotten, so that a later call tries again. */
export function loadModule(wasm: WasmSource | undefined): Promise<WebAssembly.Module> {
  const source = wasm instanceof URL ? wasm.href : wasm;
  const cache = (typeof source === "object" ? byObject : byUrl) as typeof byUrl &
    Map<Source, Promise<WebAssembly.Module>>;
  let module = cache.get(source);
  if (!module) {
    module = compile(source).catch((cause: unknown) => {
      cache.delete(source);
      const where = typeof source === "string" ? ` from ${source}` : "";
      const message = `The wasm could not be loaded${where}: ${messageOf(cause)}`;
      throw new KstepError("load-failed", message, { cause });
    });
    cache.set(source, module);
  }
  return module;
}

async function compile(source: Source): Promise<WebAssembly.Module> {
  if (source === undefined) return compileBuiltIn();
  const module =
    source instanceof WebAssembly.Module ? source : await WebAssembly.compile(await read(source));
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "tuningTable")) {
    throw new Error("it is not kstep.wasm");
  }
  return module;
}

async function read(source: NonNullable<Source>): Promise<BufferSource> {
  return typeof source === "string" ? platform.read(source) : (source as BufferSource);
}
