/** The real worker, with a listener that sees each request just after it has. */
import { parentPort } from "node:worker_threads";
import "kstep/worker.js";

export function onRequest(listener) {
  parentPort.addEventListener("message", ({ data }) => listener(data));
}

/** Hands the worker a request that the host never sent. */
export function forge(data) {
  parentPort.dispatchEvent(new MessageEvent("message", { data }));
}
