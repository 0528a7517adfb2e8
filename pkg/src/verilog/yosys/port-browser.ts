/** The browser's side of the worker that runs Yosys. */
import type { Order } from "./protocol.js";
import type { Port } from "./thread.js";

export const port: Port = {
  post: (report) => self.postMessage(report),
  listen: (onOrder) =>
    self.addEventListener("message", ({ data }: MessageEvent<Order>) => onOrder(data)),
};

export const compile = (bytes: Uint8Array<ArrayBuffer>) => WebAssembly.compile(bytes);
