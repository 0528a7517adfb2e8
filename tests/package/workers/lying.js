/** Reports the messages in $LIES before it starts on its real work. */
import { parentPort } from "node:worker_threads";
import { onRequest } from "./serve.js";

onRequest(({ type }) => {
  if (type !== "run") return;
  const messages = JSON.parse(process.env.LIES);
  parentPort.postMessage({ type: "report", state: "running", messages, memoryBytes: 0 });
});
