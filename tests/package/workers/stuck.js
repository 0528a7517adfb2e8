/** Stops answering once it has found a proof, as if a step of the check never returned. */
import { parentPort } from "node:worker_threads";
import "./serve.js";

const post = parentPort.postMessage.bind(parentPort);
parentPort.postMessage = (reply) => {
  post(reply);
  if (reply.state === "checking") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};
