import type { Reply, Request } from "../worker/protocol.js";

export interface Thread {
  post(request: Request): void;
  terminate(): void;
  /** Whether this thread keeps Node from exiting. */
  keepAlive(alive: boolean): void;
}

export interface ThreadListener {
  onReply(reply: Reply): void;
  onDeath(message: string): void;
}

/** All that differs between a browser and Node. */
export interface Platform {
  /** False in a service worker, for one. */
  readonly hasWorkers: boolean;
  cores(): number;
  memoryBytes(): number;
  /** Without a URL, starts the copy of the worker's script that is inside the package. */
  spawn(url: string | undefined, listener: ThreadListener): Thread;
  read(url: string): Promise<BufferSource>;
  /** Decodes base64, then gzip. */
  unpack(text: string): Promise<Uint8Array<ArrayBuffer>>;
  /** A timer that does not keep Node from exiting. Gives the function that cancels it. */
  backgroundTimer(task: () => void, delayMs: number): () => void;
}
