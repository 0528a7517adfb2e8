/** Turns checks into the one status that SymbiYosys reads. */
import { check, toWitness } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { Result, UnsafeProperty, Warning } from "../result.js";
import { lengthOf } from "../shared/traces.js";

export interface Job {
  model: Uint8Array;
  /** With `maxDepth` in `mode bmc`. */
  options: CheckOptions;
  /** In `mode live`. */
  isLive: boolean;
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

export async function answer({ model, options, isLive, allowVacuous, log }: Job): Promise<Answer> {
  const { maxDepth = Infinity, timeoutMs = Infinity } = options;
  const start = performance.now();
  const elapsedMs = () => performance.now() - start;
  const leftMs = () => Math.max(0, timeoutMs - elapsedMs());

  // A depth means PASS, so it needs evidence as a proof does.
  const bounded = { ...options, checkDepth: maxDepth < Infinity };
  let result = await checkUntilFailure(model, bounded);
  let failure = firstFailure(result);
  if (failure && failure.length > maxDepth) {
    result = await checkUntilFailure(model, { ...bounded, engine: "bmc", timeoutMs: leftMs() });
    failure = firstFailure(result);
  }
  for (const { message } of result.warnings) log(message);
  const dialect = result.words ? DIALECTS.btor : DIALECTS.aiger;
  if (failure) {
    const budgetMs = Math.min(leftMs(), Math.max(MIN_SHORTENING_MS, elapsedMs()));
    const { witness, length, loopStart } = await earliest(model, options, failure, budgetMs);
    if (loopStart !== undefined)
      log(`After step ${length - 1}, the trace returns to step ${loopStart}.`);
    return dialect.failed(witness);
  }
  // Its bad state is the constant that Yosys adds.
  if (isLive && !result.properties.some(({ kind }) => kind === "justice")) {
    log("The design has no liveness assertion, so there is nothing to prove.");
    return dialect.undecided;
  }

  if (!allowVacuous && result.warnings.some((warning) => unreachedStep(warning) < maxDepth)) {
    log("That is an error here, as it is for smtbmc. With --allow-vacuous it passes.");
    return NO_STATUS;
  }
  const undecided = result.properties.filter((property) => property.verdict === "unknown");
  if (undecided.length === 0) return dialect.proved;
  const short = undecided.filter(({ safeDepth }) => safeDepth < maxDepth);
  for (const { kind, index, reason, safeDepth } of short) {
    log(`${kind} ${index} is undecided (${reason}), with no failure in ${safeDepth} steps.`);
  }
  return maxDepth < Infinity && short.length > 0 ? NO_STATUS : dialect.undecided;
}

/** One failure decides the task, so the other properties are not waited for. */
function checkUntilFailure(model: Uint8Array, options: CheckOptions): Promise<Result> {
  const controller = new AbortController();
  return check(model, {
    ...options,
    stop: controller.signal,
    onProgress: ({ decided }) => {
      if (decided?.verdict === "unsafe") controller.abort();
    },
  });
}

/** A later failure is often only the effect of an earlier one. */
async function earliest(
  model: Uint8Array,
  options: CheckOptions,
  found: Failure,
  budgetMs: number,
): Promise<Failure> {
  const deadline = performance.now() + budgetMs;
  let best = found;
  while (best.length > 1) {
    const timeoutMs = Math.max(0, deadline - performance.now());
    const sooner = { ...options, engine: "bmc", maxDepth: best.length - 1, timeoutMs } as const;
    const failure = firstFailure(await checkUntilFailure(model, sooner));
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

/** The step that no run reaches, if the warning is about that. */
function unreachedStep({ code, message }: Warning): number {
  return code === "vacuous" ? Number(/ in step (\d+)/.exec(message)?.[1] ?? 0) : Infinity;
}
