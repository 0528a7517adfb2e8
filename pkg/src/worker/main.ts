/** The worker's script. One classic, self-contained file serves browsers and Node. */
import { version } from "kstep:version";
import type { Reply, Request } from "./protocol.js";
import { Server } from "./server.js";

interface Port {
  postMessage(reply: Reply): void;
  addEventListener(type: "message", listener: (event: { data: Request }) => void): void;
}

type Require = (name: "node:worker_threads") => { parentPort: Port };

/** Avoids `import` and a bare `require`, which bundlers for the browser would try to follow. */
function findPort(): Port {
  if ("postMessage" in globalThis) return globalThis;
  const node = globalThis as unknown as {
    require?: Require;
    process: { getBuiltinModule: Require };
  };
  return (node.require ?? node.process.getBuiltinModule)("node:worker_threads").parentPort;
}

const port = findPort();
const server = new Server((reply) => {
  port.postMessage(reply);
});
port.addEventListener("message", ({ data }) => {
  server.receive(data);
});
port.postMessage({ type: "ready", version });
