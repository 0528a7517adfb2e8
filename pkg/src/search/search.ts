/** A check from end to end, shared by `check` and `steps`. */
import type { CoreOptions, Label } from "../bindings.js";
import {
  applyMap,
  claimWarnings,
  nameEvent,
  requireAssertion,
  type StepEvent,
  translateHints,
} from "../design/index.js";
import type { CheckOptions } from "../options.js";
import type { PropertyResult, Result, Verdict } from "../result.js";
import { type Call, searchQueue } from "../runtime/call.js";
import { ask } from "../runtime/link.js";
import { selectProperties } from "../selection.js";
import { type DesignGoals, goalsOf } from "../shared/goals.js";
import { widthsOf } from "../shared/traces.js";
import { Clock } from "./clock.js";
import { Ledger } from "./ledger.js";
import { planWorkers } from "./plan.js";
import { Team } from "./team.js";

export interface StepListener {
  onEvent(event: StepEvent): void;
  onPause: (resume: () => void) => void;
}

export async function search(
  call: Call,
  bytes: Uint8Array,
  options: CheckOptions,
  listener?: StepListener,
): Promise<Result> {
  const { hints, onProgress } = options;
  const plan = planWorkers(options, bytes.length, searchQueue.runningCount);
  const server = await call.connect(bytes.length);
  const clock = new Clock(options.timeoutMs);
  onProgress?.({ phase: "reading", property: 0, depth: 0, lemmas: [], queries: 0, elapsedMs: 0 });
  const first = await server.open(bytes, plan.memoryLimit);
  const description = await ask(first, { type: "describe" });

  const named = applyMap(description, options.map);
  requireAssertion(named);
  const { signals, properties: listed, wires, design } = named;
  const ledger = new Ledger(selectProperties(listed, options.properties), widthsOf(signals));
  for (const warning of named.warnings) ledger.warn(warning);
  const { words } = description;
  const read = { signals, ...(design && { design }), ...(words && { words }) };
  const { elapsedMs } = clock;
  onProgress?.({
    phase: "simplifying",
    property: 0,
    depth: 0,
    lemmas: [],
    queries: 0,
    elapsedMs,
    read,
  });
  const goals = goalsOf(options);
  const team = new Team({
    options: {
      ...engineOptions(options),
      ...(hints !== undefined && translateHints(hints, signals)),
      properties: [...ledger.open],
      ...(goals && goalOptions(goals, ledger.open)),
      events: listener !== undefined,
      wires,
    },
    plan,
    ledger,
    clock,
    goals,
    recruit: async () => (await call.connect()).open(bytes, plan.memoryLimit),
    explainClaims: (unproved) => claimWarnings(hints, unproved, signals),
    onProgress,
    onEvent: (event) => listener?.onEvent(nameEvent(event, signals)),
    onPause: listener?.onPause,
  });
  const outcome = team.run(first);
  options.stop?.addEventListener("abort", team.cutShort);
  if (options.stop?.aborted) team.cutShort();
  call.defer(() => {
    options.stop?.removeEventListener("abort", team.cutShort);
    team.stop();
  });
  const { properties, stats } = await outcome;

  return {
    version: 1,
    verdict: overallVerdict(properties),
    ...read,
    properties,
    warnings: ledger.warnings,
    stats: call.onCallingThread ? { ...stats, workers: 0 } : stats,
  };
}

function engineOptions(options: CheckOptions): Partial<CoreOptions> {
  const { engine, seed, shortest, maxDepth = Infinity, maxQueries = Infinity, tuning } = options;
  return {
    ...(engine !== undefined && { engine }),
    ...(seed !== undefined && { seed }),
    ...(shortest !== undefined && { shortest }),
    checkDepth: options.checkDepth ?? false,
    ...(maxDepth < Infinity && { maxDepth }),
    ...(maxQueries < Infinity && { maxQueries }),
    tuning: Object.entries(tuning ?? {}).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, Number(value)]],
    ),
  };
}

/** A condition matters only to the properties that were chosen. */
function goalOptions(goals: DesignGoals, chosen: ReadonlySet<Label>): Partial<CoreOptions> {
  const conditions = goals.conditions.flatMap(({ node, properties: all }) => {
    const properties = all.filter((label) => chosen.has(label));
    return properties.length > 0 ? { node, properties } : [];
  });
  return { covers: goals.covers, conditions, runs: goals.runs };
}

function overallVerdict(properties: readonly PropertyResult[]): Verdict {
  const has = (verdict: Verdict): boolean => properties.some((each) => each.verdict === verdict);
  return has("unsafe") ? "unsafe" : has("unknown") ? "unknown" : "safe";
}
