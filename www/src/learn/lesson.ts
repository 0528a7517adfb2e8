/** A lesson: a whole run is recorded first, so that stepping either way is instant. */
import { inspect, steps, type Property, type Step } from "kstep";
import type { LessonExample } from "../../examples/lessons.js";
import { capitalized, formatCount, plural } from "../common/format.js";
import { fitMaps, type Model } from "../common/model.js";
import { circuitOf, resetReadsInput, type Circuit } from "./circuit.js";
import type { Failure } from "./counterexample.js";
import { equationsOf, type Equations } from "./equations.js";
import { narrate } from "./narrate.js";
import { PRIMER } from "./primer.js";
import { replay, type Algorithm, type Moment } from "./replay.js";
import { spaceOf, type Space } from "./space.js";

export interface Choice {
  model: Model;
  /** Absent for a model of one's own. */
  example?: LessonExample | undefined;
  /** Absent for the first lesson, which runs none. */
  engine?: Algorithm | undefined;
  /** The index of a bad state. */
  property: number;
}

export interface Lesson extends Choice {
  properties: Property[];
  circuit: Circuit | undefined;
  equations: Equations | undefined;
  space: Space | undefined;
  /** One for each position. */
  sentences: string[];
  /** One for each position, or none in the first lesson. */
  moments: Moment[];
  failure: Failure | undefined;
  notices: string[];
}

const MAX_EVENTS = 1000;
const MAX_LATCHES = 64;
/** Above this the gates are not even asked for. */
const MAX_GATES = 5000;
const TIMEOUT_MS = 10_000;
/** These would find traces and clauses without an event to tell of them. */
const TUNING = { simulate: false };
const FIRST_STEP_APART =
  "A reset reads an input, so IC3 treats step 0 apart. A clause with “true” in it is about that step alone.";

const P_READS_INPUT = "P reads an input, so a state is drawn as bad if any input breaks P there.";

/** The paper's frames keep a bad state for the inputs that meet P, which the picture cannot shade. */
function aside({ engine, step, state }: Moment, space: Space | undefined): string {
  if (engine !== "paper" || step?.kind !== "state" || step.level === 0 || !state) return "";
  const isBad = space?.points.some(
    (point) => point.bad && state.codes.every((literal) => space.holds(point, literal)),
  );
  return isBad
    ? ` (${state.name} is itself bad under some input, and so not shaded: it is in the frame only under the others.)`
    : "";
}

export async function record(choice: Choice, signal: AbortSignal): Promise<Lesson> {
  const { model, engine } = choice;
  const { used, unused } = await fitMaps(model, signal);
  const common = { signal, map: used.map(({ text }) => text) };
  const { signals, words, properties: all, gates } = await inspect(model.bytes, common);
  const latches = signals.filter(({ kind }) => kind === "latch").length;
  if (latches > MAX_LATCHES) {
    throw new Error(
      `${model.name} has ${formatCount(latches)} latches, and a lesson can show ${MAX_LATCHES}. Check takes models of any size.`,
    );
  }
  if (
    words?.some(
      ({ kind, column }) => column === undefined && (kind === "state" || kind === "input"),
    )
  ) {
    throw new Error(`${model.name} has a memory that is too large for a lesson. Check takes it.`);
  }
  const properties = all.filter(({ kind }) => kind !== "justice");
  const justice = all.length - properties.length;
  const untaught = `Learn does not teach justice (liveness), so it leaves out ${plural(justice, "property", "properties")} of ${model.name}. Check decides ${justice === 1 ? "it" : "them"}.`;
  const property = properties[choice.property];
  if (properties.length === 0 && justice > 0) throw new Error(untaught);
  if (!property) throw new Error(`${model.name} has no bad state b${choice.property}.`);

  const inspection = await inspect(model.bytes, { ...common, circuit: gates <= MAX_GATES });
  const circuit = circuitOf(inspection, property);
  const events: Step[] = [];
  if (engine) {
    const options = { engine, properties: [property.index], tuning: TUNING, timeoutMs: TIMEOUT_MS };
    for await (const step of steps(model.bytes, { ...common, ...options })) {
      if (events.push(step) >= MAX_EVENTS && step.kind !== "counterexample") break;
    }
  }
  const last = events.at(-1);
  const result = last?.kind === "result" ? last.result : undefined;
  const [decided] = result?.properties ?? [];
  const moments = engine ? replay(events, engine) : [];
  const space = circuit && spaceOf(circuit);
  const sentences = moments.map((moment) => narrate(moment) + aside(moment, space));
  return {
    ...choice,
    properties,
    circuit,
    equations: circuit && equationsOf(circuit),
    space,
    sentences: engine ? sentences : PRIMER.map(({ text }) => text),
    moments,
    failure: result && decided?.verdict === "unsafe" ? { result, property: decided } : undefined,
    notices: [
      ...(result ?? inspection).warnings.map(({ message }) => capitalized(message)),
      ...[...unused].map(([{ name }, reason]) => `${name} is not used. ${reason}`),
      ...(circuit && resetReadsInput(circuit) ? [FIRST_STEP_APART] : []),
      ...(space?.points.some(({ depends }) => depends) ? [P_READS_INPUT] : []),
      ...(justice > 0 ? [untaught] : []),
      ...(engine && !result
        ? [`The lesson holds the first ${formatCount(MAX_EVENTS)} events of a longer run.`]
        : []),
    ],
  };
}
