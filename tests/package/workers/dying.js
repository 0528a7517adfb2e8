/** Exits in mid-run if its number is one of the digits in $DYING_WORKERS. */
import { parentPort } from "node:worker_threads";
import { onRequest } from "./serve.js";

let doomed = false;
onRequest(({ type, options }) => {
  if (type === "run") doomed = process.env.DYING_WORKERS.includes(options.worker);
});

const post = parentPort.postMessage.bind(parentPort);
parentPort.postMessage = (reply) => {
  if (doomed && reply.type === "report") process.exit(9);
  post(reply);
};
