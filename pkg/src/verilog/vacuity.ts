/** Finds proofs that hold for the wrong reason, by checking variants of the model. */
import { check, type CheckOptions, type PropertyResult, type Result } from "../index.js";
import { Btor2 } from "./model/btor2.js";
import type { Check } from "./model/checks.js";
import type { Request } from "./request.js";
import { ofFlavor } from "./synthesize.js";
import type { Statement, VerilogWarning } from "./types.js";
import type { Elaboration } from "./yosys/protocol.js";

/** Each search for a fault, and for its cause, may take as long as the check did, or this long. */
const MIN_SEARCH_MS = 10_000;
/** The same for the attempt to spare a search. */
const MIN_GLANCE_MS = 2000;
/** Runs are followed to step 2 to the power of this. */
const HORIZON_BITS = 10;
const STEPS_PER_ROUND = 16;

/** Checks the design's logic with these properties and assumptions, until a deadline. */
type Probe = (
  properties: (out: Btor2) => string[],
  assumptions: Check[],
  options?: CheckOptions,
) => Promise<PropertyResult[]>;

interface Probes {
  glance(): Probe;
  search(): Probe;
}

export async function warnOfVacuity(
  design: Elaboration,
  checked: Result,
  request: Request,
): Promise<VerilogWarning[]> {
  const checks = { bad: ofFlavor(design, "assert", "cover"), justice: ofFlavor(design, "live") };
  const proved = checked.properties
    .filter(({ verdict }) => verdict === "safe")
    .flatMap(({ kind, index }) => checks[kind === "justice" ? "justice" : "bad"][index] ?? []);
  if (proved.length === 0) return [];
  const within = (minMs: number) => () =>
    prober(design, request, Math.max(minMs, checked.stats.elapsedMs));
  const probes = { glance: within(MIN_GLANCE_MS), search: within(MIN_SEARCH_MS) };
  const guarded = proved.filter(
    ({ flavor, enabled }) => flavor !== "cover" && enabled !== undefined,
  );
  return [
    ...(await warnOfDeadEnd(ofFlavor(design, "assume"), probes)),
    ...(await warnOfNeverEnabled(guarded, ofFlavor(design, "assume", "fair"), probes, checked)),
  ];
}

function prober(design: Elaboration, request: Request, budgetMs: number): Probe {
  const deadline = request.elapsedMs() + Math.min(budgetMs, request.remainingMs());
  const { workers, signal, stop, wasm, workerUrl, maxMemoryMb, maxQueries, seed } = request.options;
  return async (properties, assumptions, options) => {
    const timeoutMs = deadline - request.elapsedMs();
    if (timeoutMs <= 0 || stop?.aborted) return [];
    const out = new Btor2(design.nextId);
    for (const line of properties(out)) out.add(line);
    for (const { flavor, node } of assumptions)
      out.add(`${flavor === "fair" ? "fair" : "constraint"} ${node}`);
    const host = {
      workers,
      signal,
      stop,
      wasm,
      workerUrl,
      maxMemoryMb,
      maxQueries,
      seed,
      timeoutMs,
    };
    return (await check(design.logic + out.text, { ...host, ...options })).properties;
  };
}

async function warnOfDeadEnd(assumptions: Check[], probes: Probes): Promise<VerilogWarning[]> {
  if (assumptions.length === 0) return [];
  // One run that loops settles it, and is most often found at once.
  const [endless] = await probes.glance()((out) => [`justice 1 ${out.bits("1").id}`], assumptions);
  if (endless?.verdict === "unsafe") return [];

  let steps = [0, ...Array.from({ length: HORIZON_BITS + 1 }, (_, power) => 2 ** power)];
  let end = await firstUnreached(steps, assumptions, probes.search());
  if (end === undefined) return [];

  const probe = probes.search();
  for (;;) {
    const from: number = (steps[steps.indexOf(end) - 1] ?? -1) + 1;
    if (from === end) break;
    const stride = Math.ceil((end - from) / STEPS_PER_ROUND);
    steps = [];
    for (let step = from; step < end; step += stride) steps.push(step);
    steps.push(end);
    const sooner = await firstUnreached(steps, assumptions, probe);
    if (sooner === undefined) break;
    end = sooner;
    if (end === from) break;
  }
  const explain = probes.search();
  const culprits = await minimize(
    assumptions,
    async (kept) => (await firstUnreached([end], kept, explain)) !== undefined,
  );
  const message = `every run ends in step ${end}, which cannot meet ${list(culprits)}; from there on every property holds vacuously`;
  return [blame("vacuous", message, culprits[0]?.statement, culprits)];
}

/** The first of these steps that no run is shown to reach within the assumptions. */
async function firstUnreached(
  steps: number[],
  assumptions: Check[],
  probe: Probe,
): Promise<number | undefined> {
  const inSteps = (out: Btor2) => {
    const number = (value: number) => out.number(value, HORIZON_BITS + 1);
    const counter = out.state(HORIZON_BITS + 1, "$step", number(0));
    out.next(counter, out.apply("inc", counter));
    return steps.map((step) => `bad ${out.apply("eq", counter, number(step)).id}`);
  };
  const results = await probe(inSteps, assumptions, {
    engine: "bmc",
    maxDepth: Math.max(...steps) + 1,
  });
  return steps.find((step, at) => {
    const result = results[at];
    return result?.verdict === "safe" || (result?.verdict === "unknown" && result.safeDepth > step);
  });
}

async function warnOfNeverEnabled(
  guarded: Check[],
  assumptions: Check[],
  probes: Probes,
  hints: Result,
): Promise<VerilogWarning[]> {
  const verdicts = async (checks: Check[], kept: Check[], probe: Probe) => {
    // Liveness counts only in fair runs without end. Results list its kind last.
    const lineOf = ({ flavor, enabled = 0 }: Check) =>
      `${flavor === "live" ? "justice 1" : "bad"} ${enabled}`;
    const lines = [...new Set(checks.map(lineOf))].sort();
    const results = lines.length > 0 ? await probe(() => lines, kept, { hints }) : [];
    const byLine = new Map(lines.map((line, at) => [line, results[at]?.verdict]));
    return (each: Check) => byLine.get(lineOf(each)) ?? "unknown";
  };
  const verdictOf = await verdicts(guarded, assumptions, probes.search());
  const never = guarded.filter((each) => verdictOf(each) === "safe");

  const probe = probes.search();
  const causes = new Map<Check, Check[]>();
  const attribute = async (culprits: Check[]) => {
    const open = never.filter((each) => !causes.has(each));
    const under = await verdicts(open, culprits, probe);
    for (const each of open) if (under(each) === "safe") causes.set(each, culprits);
  };
  await attribute([]);
  for (const each of never) {
    if (causes.has(each)) continue;
    const culprits = await minimize(
      assumptions,
      async (kept) => (await verdicts([each], kept, probe))(each) === "safe",
    );
    causes.set(each, culprits);
    await attribute(culprits);
  }

  const isMeant = (each: Check) => each.isFalse && causes.get(each)?.length === 0;
  const unmeant = never.filter((each) => !isMeant(each));
  const warnings = unmeant.map((each) => {
    const culprits = causes.get(each) ?? [];
    const cause = culprits.length > 0 ? `, because of ${list(culprits)}` : "";
    const where = each.flavor === "live" ? " in a fair run without end" : "";
    const message = `the assertion ${describe(each.statement)} is never enabled${where}${cause}, so it holds vacuously`;
    return blame("never-enabled", message, each.statement, culprits);
  });
  const open = guarded.filter((each) => verdictOf(each) === "unknown");
  if (open.length > 0) {
    const names = open.map(({ statement }) => describe(statement)).join(", ");
    warnings.push({
      code: "vacuity-unknown",
      message: `it was not found in time whether these assertions are ever enabled: ${names}`,
    });
  }
  return warnings;
}

/** Leaves out ever smaller runs of items, for as long as the rest still suffice. */
async function minimize<T>(items: T[], suffice: (kept: T[]) => Promise<boolean>): Promise<T[]> {
  let kept = items;
  for (let size = items.length; size > 1;) {
    size = Math.ceil(size / 2);
    for (let at = 0; at < kept.length;) {
      const rest = kept.toSpliced(at, size);
      if (rest.length > 0 && (await suffice(rest))) kept = rest;
      else at += size;
    }
  }
  return kept;
}

function blame(
  code: string,
  message: string,
  subject: Statement | undefined,
  culprits: Check[],
): VerilogWarning {
  return {
    code,
    message,
    ...(subject && { source: subject.source }),
    assumptions: culprits.map(({ statement }) => statement),
  };
}

function list(assumptions: Check[]): string {
  const names = new Intl.ListFormat("en").format(
    assumptions.map(({ statement }) => describe(statement)),
  );
  return `the assumption${assumptions.length > 1 ? "s" : ""} ${names}`;
}

function describe({ name, instance, source }: Statement): string {
  const place = `${source.file}:${source.line}`;
  return name === undefined
    ? `at ${place}${instance === undefined ? "" : ` in ${instance}`}`
    : `${name} (${place})`;
}
