import { type CoreMessage, type CoreRun, Status } from "../bindings.js";
import type { Instance } from "./instance.js";
import { nextTask } from "./next-task.js";
import type { Reply, Report } from "./protocol.js";

/** How long the core runs before its thread looks at its messages. */
export const SLICE_MS = 8;
const REPORT_INTERVAL_MS = 50;
const VERDICTS = ["proof", "trace", "live", "lasso"] as const;

/** Steps a run in slices, keeps its time and memory limits, and reports what it finds. */
export class Runner {
  private messages: CoreMessage[] = [];
  private deadline = Infinity;
  private reportedAt = -Infinity;
  private stopped = false;

  constructor(
    readonly run: CoreRun,
    private readonly instance: Instance,
    private readonly send: (reply: Reply) => void,
  ) {}

  get active(): boolean {
    return !this.stopped;
  }

  resume(timeLeftMs: number): void {
    this.deadline = performance.now() + timeLeftMs;
    // A worker that joins late has news waiting right behind its request.
    nextTask(this.continue);
  }

  stop(): void {
    this.stopped = true;
  }

  /** Passes on what was found before a trap, then the trap itself. */
  fail(thrown: unknown): void {
    this.stop();
    const failure = this.instance.diagnose(thrown);
    const state = failure.kind === "memory" ? "memory" : "running";
    const { memoryBytes } = this.instance;
    this.send({ type: "report", state, messages: this.messages, memoryBytes });
    if (failure.kind !== "memory") this.send({ type: "failed", failure });
  }

  private readonly continue = (): void => {
    if (this.stopped) return;
    try {
      const state = this.slice();
      const due = performance.now() - this.reportedAt >= REPORT_INTERVAL_MS;
      if (state !== "running" || due || this.has("lemmas")) this.report(state);
      if (state === "running" || state === "checking") nextTask(this.continue);
      else if (state !== "paused") this.stop();
    } catch (thrown) {
      this.fail(thrown);
    }
  };

  private slice(): Report["state"] {
    const start = performance.now();
    for (let now = start; now - start < SLICE_MS; now = performance.now()) {
      if (now >= this.deadline) {
        this.run.windUp();
        this.messages = this.messages.concat(this.run.messages());
        return "timeout";
      }
      if (this.instance.overLimit) return "memory";
      const status = this.run.step();
      if (status === Status.Running) continue;
      this.messages = this.messages.concat(this.run.messages());
      if (status === Status.Finished) return "finished";
      if (status === Status.Checking) return "checking";
      // The next step may be the one that overruns, and a verdict must not be lost with it.
      const hasVerdict = VERDICTS.some((type) => this.has(type));
      if (hasVerdict) this.reportedAt = -Infinity;
      if (this.has("event")) return "paused";
      if (hasVerdict) break;
    }
    return "running";
  }

  private has(type: CoreMessage["type"]): boolean {
    return this.messages.some((message) => message.type === type);
  }

  private report(state: Report["state"]): void {
    const { messages } = this;
    const progress = this.run.progress();
    this.messages = [];
    this.reportedAt = performance.now();
    this.send({
      type: "report",
      state,
      messages,
      progress,
      memoryBytes: this.instance.memoryBytes,
    });
  }
}
