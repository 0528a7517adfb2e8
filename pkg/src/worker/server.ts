import type { CoreModel } from "../bindings.js";
import { messageOf } from "../message.js";
import { Instance } from "./instance.js";
import type { Answers, Question, Reply, Request } from "./protocol.js";
import { Runner } from "./runner.js";

/** Serves requests, in a worker or on the calling thread alike. */
export class Server {
  private instance: Instance | undefined;
  private model: CoreModel | undefined;
  private runner: Runner | undefined;

  constructor(private readonly send: (reply: Reply) => void) {}

  receive(request: Request): void {
    try {
      this.handle(request);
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
      case "close":
        runner?.stop();
        this.send({ type: "closed", memoryBytes: this.instance?.memoryBytes ?? 0 });
        this.instance = this.model = this.runner = undefined;
        break;
      default:
        this.send({ type: "answer", value: this.answer(request) });
    }
  }

  private answer(question: Question): Answers[keyof Answers] {
    switch (question.type) {
      case "open":
        this.instance = new Instance(question.module, question.memoryLimit);
        this.model = new this.instance.core.Model(question.bytes);
        return undefined;
      case "describe":
        return this.opened().model.describe();
      case "certificate":
        return this.opened().model.certificate(question.proofs, question.binary);
      case "verify":
        return this.opened().model.verify(question.evidence, question.property);
    }
  }

  private opened(): { instance: Instance; model: CoreModel } {
    const { instance, model } = this;
    if (!instance || !model) throw new Error("No model is open.");
    return { instance, model };
  }
}
