/**
 * Node's side of the worker that runs Yosys. YoWASP's loader would pass its 77 MB through streams
 * that copy them five times, which takes longer than most checks. So this thread, which does nothing
 * else, gives the loader a shorter way to the files.
 */
import { closeSync, fstatSync, openSync, promises, readSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { compileLazily } from "../../runtime/lazy-compile.js";
import type { Port } from "./thread.js";
import { sectionsOf } from "./wasm-sections.js";

export const port: Port = {
  post: (report) => parentPort?.postMessage(report),
  // A listener for events would make Node load all of `fetch`.
  listen: (onOrder) => void parentPort?.on("message", onOrder),
};

export function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  const { isCommand } = workerData as { isCommand: boolean };
  return isCommand ? Promise.resolve(compileLazily(bytes)) : WebAssembly.compile(bytes);
}

/** The debug information at the end, a third of the file, stays zero. */
function readModule(url: URL): Uint8Array {
  const file = openSync(url, "r");
  try {
    const bytes = new Uint8Array(fstatSync(file).size);
    const read = (start: number, length: number) =>
      readSync(file, bytes, start, Math.min(length, bytes.length - start), start);
    // Each read takes the next section's header too.
    read(0, 16);
    for (const { content, end } of sectionsOf(bytes)) read(content, end - content + 8);
    return bytes;
  } finally {
    closeSync(file);
  }
}

/** As much of a `Response` as the loader uses. */
class Loaded {
  constructor(readonly bytes: Uint8Array) {}
  body = { pipeThrough: () => this.bytes };
  arrayBuffer = () => Promise.resolve(this.bytes.buffer);
}

const { readFile } = promises;
Object.assign(promises, {
  readFile(...args: Parameters<typeof readFile>) {
    const [url] = args;
    if (url instanceof URL && url.href.endsWith(".wasm")) return readModule(url);
    // The archive has only cell libraries, which slang never reads.
    return url instanceof URL && url.href.endsWith(".tar") ? new Uint8Array() : readFile(...args);
  },
});
syncBuiltinESMExports();
Object.assign(globalThis, { Response: Loaded });
