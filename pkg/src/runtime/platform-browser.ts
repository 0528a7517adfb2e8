import { workerSource } from "kstep:worker-source";
import type { Reply } from "../worker/protocol.js";
import { download } from "./download.js";
import type { Platform } from "./platform.js";

/** For browsers that keep `deviceMemory` to themselves. */
const ASSUMED_MEMORY_GB = 4;

let blobUrl: string | undefined;

export const platform: Platform = {
  hasWorkers: typeof Worker === "function",

  cores() {
    const cores = navigator.hardwareConcurrency || 1;
    // Where one can be spared, it is left to the page.
    return cores > 2 ? cores - 1 : cores;
  },

  memoryBytes() {
    return ((navigator as { deviceMemory?: number }).deviceMemory ?? ASSUMED_MEMORY_GB) * 2 ** 30;
  },

  spawn(url, listener) {
    // A classic blob worker is the one kind that also starts from file:// and in editor extensions.
    const worker = new Worker(
      url ??
        (blobUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }))),
      { name: "kstep" },
    );
    worker.onmessage = (event: MessageEvent<Reply>) => {
      listener.onReply(event.data);
    };
    worker.onmessageerror = () => {
      listener.onDeath("its message could not be read");
    };
    worker.onerror = (event) => {
      event.preventDefault();
      listener.onDeath(event.message || "the browser refused its script, or could not fetch it");
    };
    return {
      post(request) {
        worker.postMessage(request);
      },
      terminate() {
        worker.terminate();
      },
      keepAlive: () => undefined,
    };
  },

  read: download,

  async unpack(text) {
    // Decoded by hand, since a content security policy may forbid fetching a data: URL.
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    const unpacking = new DecompressionStream("gzip");
    const writer = unpacking.writable.getWriter();
    const [unpacked] = await Promise.all([
      new Response(unpacking.readable).arrayBuffer(),
      writer.write(bytes),
      writer.close(),
    ]);
    return new Uint8Array(unpacked);
  },

  backgroundTimer(task, delayMs) {
    const timer = setTimeout(task, delayMs);
    return () => {
      clearTimeout(timer);
    };
  },
};
