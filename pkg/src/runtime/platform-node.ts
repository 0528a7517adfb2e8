import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { resolve } from "node:path";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { workerSource } from "kstep:worker-source";
import { messageOf } from "../message.js";
import type { Reply } from "../worker/protocol.js";
import { download } from "./download.js";
import type { Platform } from "./platform.js";

function fileAt(url: string): URL | string {
  return url.startsWith("file:") ? new URL(url) : resolve(url);
}

export const platform: Platform = {
  hasWorkers: true,

  cores: availableParallelism,

  memoryBytes() {
    // A container's limit is 0 or undefined where there is none.
    return Math.min(totalmem(), process.constrainedMemory() || Infinity);
  },

  spawn(url, listener) {
    const worker = new Worker(url === undefined ? workerSource : fileAt(url), {
      env: SHARE_ENV,
      // The caller's flags, such as --input-type or --import, are not meant for this script.
      execArgv: [],
      eval: url === undefined,
    });
    worker.on("message", (reply: Reply) => {
      listener.onReply(reply);
    });
    worker.on("error", (error) => {
      listener.onDeath(messageOf(error));
    });
    worker.on("exit", (status) => {
      listener.onDeath(`it exited with status ${status}`);
    });
    return {
      post(request) {
        worker.postMessage(request);
      },
      terminate() {
        void worker.terminate();
      },
      keepAlive(alive) {
        if (alive) worker.ref();
        else worker.unref();
      },
    };
  },

  async read(url) {
    return /^https?:/.test(url) ? download(url) : readFileSync(fileAt(url));
  },

  async unpack(text) {
    // Loaded here because the command, which reads the plain file, should not pay for it.
    const { gunzipSync } = await import("node:zlib");
    return gunzipSync(Buffer.from(text, "base64"));
  },

  backgroundTimer(task, delayMs) {
    const timer = setTimeout(task, delayMs).unref();
    return () => {
      clearTimeout(timer);
    };
  },
};
