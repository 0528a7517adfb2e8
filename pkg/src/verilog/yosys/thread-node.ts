import { Worker } from "node:worker_threads";
import { isCommand } from "kstep:host";
import { messageOf } from "../../message.js";
import type { Spawn } from "./thread.js";

/** Yosys recurses over expressions, and Node's default is too little for long ones. */
const STACK_MB = 64;

export const spawn: Spawn = (url, onReport) => {
  const script = url ?? new URL("yosys-worker-node.js", import.meta.url).href;
  const worker = new Worker(script.startsWith("file:") ? new URL(script) : script, {
    // The caller's flags, such as --input-type or --import, are not meant for this script.
    execArgv: [],
    workerData: { isCommand },
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  worker.on("message", onReport);
  worker.on("error", (error) => {
    const message = `The worker that runs Yosys failed: ${messageOf(error)}`;
    onReport({ type: "failed", code: "load-failed", message });
  });
  return {
    post: (order) => worker.postMessage(order),
    terminate: () => void worker.terminate(),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
  };
};
