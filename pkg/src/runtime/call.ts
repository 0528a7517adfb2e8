import { isCommand } from "kstep:host";
import { platform } from "kstep:platform";
import type { HostOptions } from "../options.js";
import { ask, type Link, localLink } from "./link.js";
import { loadModule } from "./module.js";
import { borrowWorker } from "./pool.js";
import { Queue } from "./queue.js";

/** Checks and verifications, which may take any time. */
export const searchQueue = new Queue(() => Math.max(2, platform.cores()));

/** Calls that only read the model. They never wait for a check. */
export const readQueue = new Queue(() => 2);

/**
 * Starting a thread takes longer than checking an easy model, so a command's own thread is its
 * first worker. That one cannot be ended in a long step, which only a larger model has.
 */
const MAX_OWN_THREAD_BYTES = 2 ** 21;

/** What one call of a public function holds, to be given back however the call ends. */
export class Call {
  private readonly cleanups: (() => void)[] = [];
  private ended = false;

  private constructor(private readonly options: HostOptions) {}

  /** Runs `body` in its turn. An abort rejects at once, and leaves `body` without its workers. */
  static async run<T>(
    queue: Queue | undefined,
    options: HostOptions,
    body: (call: Call) => Promise<T>,
  ): Promise<T> {
    const { signal } = options;
    signal?.throwIfAborted();
    const call = new Call(options);
    try {
      return await new Promise<T>((resolve, reject) => {
        const abort = (): void => {
          reject(signal?.reason as Error);
          call.end();
        };
        signal?.addEventListener("abort", abort);
        call.defer(() => signal?.removeEventListener("abort", abort));
        const start = (): void => void body(call).then(resolve, reject);
        if (queue) call.defer(queue.enter(start));
        else start();
      });
    } finally {
      call.end();
    }
  }

  get onCallingThread(): boolean {
    const { workers } = this.options;
    return workers === undefined ? !platform.hasWorkers : workers === 0;
  }

  defer(cleanup: () => void): void {
    if (this.ended) cleanup();
    else this.cleanups.push(cleanup);
  }

  /**
   * Gets a server ready for a model. Its worker starts while the wasm compiles. The model's size is
   * given for a call's first server only.
   */
  async connect(
    modelBytes = Infinity,
  ): Promise<{ open(bytes: Uint8Array, memoryLimit?: number): Promise<Link> }> {
    const isOwnThreadFree = isCommand && searchQueue.runningCount <= 1;
    const isLocal = this.onCallingThread || (isOwnThreadFree && modelBytes <= MAX_OWN_THREAD_BYTES);
    const [link, module] = await Promise.all([this.borrow(isLocal), loadModule(this.options.wasm)]);
    if (this.ended) throw new Error("The call has ended.");
    return {
      async open(bytes, memoryLimit = Infinity) {
        await ask(link, { type: "open", module, bytes, memoryLimit });
        return link;
      },
    };
  }

  private async borrow(isLocal: boolean): Promise<Link> {
    const link = isLocal ? localLink() : await borrowWorker(this.options.workerUrl?.toString());
    this.defer(() => {
      link.release();
    });
    return link;
  }

  /** In reverse, so that the workers are back in the pool before the next call is admitted. */
  end(): void {
    this.ended = true;
    while (this.cleanups.length > 0) this.cleanups.pop()?.();
  }
}
