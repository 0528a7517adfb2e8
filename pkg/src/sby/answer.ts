/** Turns checks into the one status that SymbiYosys reads. */
import { toWitness } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { Result, UnsafeProperty } from "../result.js";
import { lengthOf } from "../shared/traces.js";
import { runTask } from "../task/run.js";
import { FollowUp, plainModel } from "../task/subject.js";
import { statusOfProperty, statusOfTask, type Task } from "../task/task.js";

export interface Job {
  model: Uint8Array;
  task: Task;
  options: CheckOptions;
  allowVacuous: boolean;
  log: (message: string) => void;
}

interface Failure {
  /** It ends in the first step in which any assertion fails. */
  witness: string;
  length: number;
  loopStart: number | undefined;
}

export interface Answer {
  text: string;
  exitStatus: number;
}

/** Every status would claim more than was shown. */
const NO_STATUS: Answer = { text: "", exitStatus: 30 };

/** The `aiger` engine and the `btor` engine each expect their own words. */
const DIALECTS = {
  aiger: {
    proved: { text: "0\n", exitStatus: 0 },
    undecided: { text: "2\n", exitStatus: 0 },
    failed: (witness: string): Answer => ({ text: witness, exitStatus: 0 }),
  },
  btor: {
    proved: { text: "UNSAT\n", exitStatus: 20 },
    undecided: { text: "UNKNOWN\n", exitStatus: 30 },
    failed: (witness: string): Answer => ({ text: `SAT\n${witness}`, exitStatus: 10 }),
  },
};

/** The search for an earlier failure may take as long as the first one did, and at least this. */
const MIN_SHORTENING_MS = 5000;

export async function answer({ model, task, options, allowVacuous, log }: Job): Promise<Answer> {
  const followUp = new FollowUp(model, options);
  const result = await runTask(plainModel(model), { ...task, onFailure: "stop" }, options);
  for (const { message } of result.warnings) log(message);
  const dialect = result.words ? DIALECTS.btor : DIALECTS.aiger;
  const failure = firstFailure(result);
  if (failure) {
    const { witness, length, loopStart } = await earliest(failure, followUp);
    if (loopStart !== undefined)
      log(`After step ${length - 1}, the trace returns to step ${loopStart}.`);
    return dialect.failed(witness);
  }
  // Its bad state is the constant that Yosys adds.
  if (task.mode === "live" && !result.properties.some(({ kind }) => kind === "justice")) {
    log("The design has no liveness assertion, so there is nothing to prove.");
    return dialect.undecided;
  }

  const status = statusOfTask(allowVacuous ? { ...result, warnings: [] } : result, task);
  if (status === "error") {
    log("That is an error here, as it is for smtbmc. With --allow-vacuous it passes.");
    return NO_STATUS;
  }
  if (result.verdict === "safe") return dialect.proved;
  for (const property of result.properties) {
    if (property.verdict !== "unknown" || statusOfProperty(property, task) === "pass") continue;
    const { kind, index, reason, safeDepth } = property;
    log(`${kind} ${index} is undecided (${reason}), with no failure in ${safeDepth} steps.`);
  }
  return task.mode === "bmc" && status === "unknown" ? NO_STATUS : dialect.undecided;
}

/** A later failure is often only the effect of an earlier one. */
async function earliest(found: Failure, followUp: FollowUp): Promise<Failure> {
  const deadlineMs = followUp.elapsedMs + Math.max(MIN_SHORTENING_MS, followUp.elapsedMs);
  let best = found;
  while (best.length > 1) {
    const sooner = await runTask(
      plainModel(followUp.model),
      { depth: best.length - 1, onFailure: "stop" },
      { ...followUp.within(deadlineMs - followUp.elapsedMs), engine: "bmc" },
    );
    const failure = firstFailure(sooner);
    if (failure === undefined || failure.length >= best.length) break;
    best = failure;
  }
  return best;
}

function firstFailure(result: Result): Failure | undefined {
  const failed = result.properties.filter((property) => property.verdict === "unsafe");
  const [shortest] = failed.sort((left, right) => lengthOf(left.trace) - lengthOf(right.trace));
  if (shortest === undefined) return undefined;
  const property = shortest.kind === "justice" ? writable(shortest) : cutShort(result, shortest);
  const witness = toWitness({ ...result, properties: [property] });
  return { witness, length: lengthOf(property.trace), loopStart: property.trace.loopStart };
}

/** Where no witness can close on all latches, the failure stands, with its loop run once. */
function writable(property: UnsafeProperty): UnsafeProperty {
  const { trace } = property;
  return { ...property, trace: { ...trace, loopRepeats: trace.loopRepeats ?? 1 } };
}

/** The trace up to the first step in which any property fails, as that property's. */
function cutShort({ signals }: Result, property: UnsafeProperty): UnsafeProperty {
  const { kind, trace } = property;
  const first = signals.findIndex((signal) => signal.kind === kind);
  const count = signals.filter((signal) => signal.kind === kind).length;
  for (const [step, row] of trace.steps.entries()) {
    const index = row.slice(first, first + count).indexOf("1");
    if (index < 0) continue;
    const steps = trace.steps.slice(0, step + 1);
    return { ...property, index, trace: { ...trace, steps, dontCare: [], shortest: false } };
  }
  return property;
}
