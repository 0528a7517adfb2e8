import type { ModelSource, Step, StepsOptions } from "./options.js";
import { Call } from "./runtime/call.js";
import { ignore } from "./runtime/link.js";
import { search } from "./search/search.js";
import { snapshotModel } from "./source.js";
import { stepsRules, validate } from "./validate.js";

/**
 * Runs `"paper"` or `"ic3"` one event at a time, and ends with the result. The run and its time
 * limit wait for the reader. Leaving the loop frees the worker.
 */
export async function* steps(
  model: ModelSource,
  options: StepsOptions = {},
): AsyncGenerator<Step, void, undefined> {
  const { signal, engine = "paper", workers, tuning, ...rest } = validate(options, stepsRules);
  const read = snapshotModel(model);
  const settings = {
    ...rest,
    engine,
    workers: 1,
    // Events are about the model's own latches only while nothing has merged them.
    tuning: { ...tuning, simplify: tuning?.simplify ?? false },
  };

  const ready: Step[] = [];
  let resume: () => void = ignore;
  let wake: () => void = ignore;
  let leave: () => void = ignore;
  // No queue: a reader may rest for as long as it likes, and must not hold up other calls.
  const finished = Call.run(undefined, { ...rest, workers, signal }, async (call) => {
    leave = () => {
      call.end();
    };
    const result = await search(call, await read(), settings, {
      onEvent: (event) => ready.push(event),
      onPause(resumeRun) {
        resume = resumeRun;
        wake();
      },
    });
    ready.push({ kind: "result", result });
  });
  const run = { ended: false };
  void finished.catch(ignore).then(() => {
    run.ended = true;
    wake();
  });

  try {
    while (!run.ended || ready.length > 0) {
      if (ready.length === 0) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          resume();
          resume = ignore;
        });
      }
      for (const step of ready.splice(0)) {
        signal?.throwIfAborted();
        yield step;
      }
    }
    await finished;
  } finally {
    leave();
  }
}
