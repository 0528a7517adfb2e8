/** Never returns from its check of a proof, as a real check may not for hours. */
import { parentPort } from "node:worker_threads";
import "./serve.js";

const post = parentPort.postMessage.bind(parentPort);
parentPort.postMessage = (reply) => {
  post(reply);
  if (reply.state === "checking") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};
