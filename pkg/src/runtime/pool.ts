/** Workers are started on demand, lent to one call at a time, and ended when they sit idle. */
import { platform } from "kstep:platform";
import { version } from "kstep:version";
import { KstepError } from "../error.js";
import { messageOf } from "../message.js";
import { MEGABYTE, type Reply } from "../worker/protocol.js";
import { ignore, type Link } from "./link.js";
import type { Thread } from "./platform.js";

const START_LIMIT_MS = 30_000;
/** A worker that takes longer to close is in a long step, or still reading its model. */
const CLOSE_LIMIT_MS = 100;
const IDLE_LIMIT_MS = 5_000;
/** Only the end of a worker gives its memory back at once. */
const RETIRE_ABOVE_BYTES = 128 * MEGABYTE;

/** Those that are still closing included. */
const idle: PooledWorker[] = [];

export async function borrowWorker(url: string | undefined): Promise<Link> {
  for (;;) {
    const worker = idle.findLast((candidate) => candidate.url === url);
    if (!worker) break;
    if (await worker.claim()) return worker.lend();
  }
  try {
    const worker = new PooledWorker(url);
    await worker.started();
    return worker.lend();
  } catch (cause) {
    const message =
      url === undefined
        ? `A worker could not be started: ${messageOf(cause)}. Where a content security policy ` +
          "forbids blob workers, serve kstep/worker.js and pass workerUrl, or pass workers: 0."
        : `The worker at ${url} could not be started: ${messageOf(cause)}`;
    throw new KstepError("load-failed", message, { cause });
  }
}

function crash(message: string): Reply {
  return { type: "failed", failure: { kind: "crash", message } };
}

class PooledWorker {
  private readonly thread: Thread;
  private onReply: (reply: Reply) => void = ignore;
  private closed: Promise<unknown> = Promise.resolve();
  private cancelTimer: () => void = ignore;
  private alive = true;

  constructor(readonly url: string | undefined) {
    this.thread = platform.spawn(url, {
      onReply: (reply) => {
        if (this.alive) this.onReply(reply);
      },
      onDeath: (message) => {
        this.end(message);
      },
    });
  }

  async started(): Promise<void> {
    const reply = await this.expect("ready", START_LIMIT_MS);
    if (reply.type === "ready" && reply.version === version) return;
    this.end();
    if (reply.type === "failed" && "message" in reply.failure)
      throw new Error(reply.failure.message);
    throw new Error(`it is not the worker of kstep ${version}`);
  }

  /** Takes this worker out of the pool, and says whether it lived through closing. */
  async claim(): Promise<boolean> {
    this.leavePool();
    this.thread.keepAlive(true);
    await this.closed;
    this.cancelTimer();
    return this.alive;
  }

  lend(): Link {
    const link: Link = {
      onReply: ignore,
      post: (request) => {
        if (this.alive) this.thread.post(request);
        // It may have died before anyone listened, and a question must never be left hanging.
        else void Promise.resolve(crash("it had ended")).then(this.onReply);
      },
      keepAlive: (alive) => {
        this.thread.keepAlive(alive);
      },
      release: () => {
        link.post = link.keepAlive = link.release = link.onReply = ignore;
        if (this.alive) this.close();
      },
    };
    this.onReply = (reply) => {
      link.onReply(reply);
    };
    return link;
  }

  private close(): void {
    idle.push(this);
    this.thread.keepAlive(false);
    this.closed = this.expect("closed", CLOSE_LIMIT_MS).then((reply) => {
      if (reply.type !== "closed" || reply.memoryBytes > RETIRE_ABOVE_BYTES) this.end();
      else this.endAfter(IDLE_LIMIT_MS);
    });
    this.thread.post({ type: "close" });
  }

  /** Gives the next reply of this type, or the news of the worker's end. */
  private expect(type: Reply["type"], limitMs: number): Promise<Reply> {
    this.endAfter(limitMs);
    return new Promise((resolve) => {
      this.onReply = (reply) => {
        if (reply.type !== type && this.alive) return;
        this.cancelTimer();
        resolve(reply);
      };
    });
  }

  private endAfter(delayMs: number): void {
    this.cancelTimer = platform.backgroundTimer(() => {
      this.end("it did not answer");
    }, delayMs);
  }

  private end(message = "it was ended"): void {
    if (!this.alive) return;
    this.alive = false;
    this.cancelTimer();
    this.leavePool();
    this.thread.terminate();
    this.onReply(crash(message));
  }

  private leavePool(): void {
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
  }
}
