import type { CoreModel, CoreVerifier } from "../bindings.js";
import { messageOf } from "../message.js";
import { Instance } from "./instance.js";
import { nextTask } from "./next-task.js";
import type { Answers, Question, Reply, Request } from "./protocol.js";
import { Runner, SLICE_MS } from "./runner.js";

/** Serves requests, in a worker or on the calling thread alike. */
export class Server {
  private instance: Instance | undefined;
  private model: CoreModel | undefined;
  private runner: Runner | undefined;

  constructor(private readonly send: (reply: Reply) => void) {}

  receive(request: Request): void {
    this.guarded(() => {
      this.handle(request);
    });
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (thrown) {
      if (this.runner) {
        this.runner.fail(thrown);
      } else if (this.instance) {
        this.send({ type: "failed", failure: this.instance.diagnose(thrown) });
      } else {
        const message = `The wasm did not start: ${messageOf(thrown)}`;
        this.send({ type: "failed", failure: { kind: "error", code: "load-failed", message } });
      }
    }
  }

  private handle(request: Request): void {
    // Lemmas and verdicts may cross with the end of the run.
    const runner = this.runner?.active ? this.runner : undefined;
    switch (request.type) {
      case "run": {
        const { instance, model } = this.opened();
        this.runner = new Runner(
          new instance.core.Run(model, request.options),
          instance,
          this.send,
        );
        this.runner.resume(request.timeLeftMs);
        break;
      }
      case "resume":
        runner?.resume(request.timeLeftMs);
        break;
      case "lemmas":
        runner?.run.receiveLemmas(request.property, request.lemmas);
        break;
      case "settle":
        runner?.run.settle(request.properties, request.holds);
        break;
      case "verify": {
        const { model } = this.opened();
        this.verify(model, model.verify(request.evidence, request.property));
        break;
      }
      case "close":
        runner?.stop();
        this.send({ type: "closed", memoryBytes: this.instance?.memoryBytes ?? 0 });
        this.instance = this.model = this.runner = undefined;
        break;
      default:
        this.send({ type: "answer", value: this.answer(request) });
    }
  }

  /** In slices, so that `"close"` can end it. */
  private verify(model: CoreModel, verifier: CoreVerifier): void {
    if (model !== this.model) return;
    for (const start = performance.now(); performance.now() - start < SLICE_MS;) {
      const value = verifier.step();
      if (value === undefined) continue;
      this.send({ type: "answer", value });
      return;
    }
    nextTask(() => {
      this.guarded(() => {
        this.verify(model, verifier);
      });
    });
  }

  private answer(question: Exclude<Question, { type: "verify" }>): Answers[keyof Answers] {
    switch (question.type) {
      case "open":
        this.instance = new Instance(question.module, question.memoryLimit);
        this.model = new this.instance.core.Model(question.bytes);
        return undefined;
      case "describe":
        return this.opened().model.describe();
      case "structure":
        return this.opened().model.structure();
      case "certificate":
        return this.opened().model.certificate(question.proofs, question.justice, question.format);
    }
  }

  private opened(): { instance: Instance; model: CoreModel } {
    const { instance, model } = this;
    if (!instance || !model) throw new Error("No model is open.");
    return { instance, model };
  }
}
