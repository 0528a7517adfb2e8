/** Words the warnings about vacuity, and finds the assumptions at fault by leaving others out. */
import { check, type CheckOptions, type PropertyResult, type Result } from "../index.js";
import { labelOf } from "../selection.js";
import { Btor2 } from "./model/btor2.js";
import type { Check } from "./model/checks.js";
import type { Request } from "./request.js";
import { ofFlavor } from "./synthesize.js";
import type { Statement, VerilogWarning } from "./types.js";
import type { Vacuity } from "./vacuity.js";
import type { Elaboration } from "./yosys/protocol.js";

/**
 * A search for causes may take an eighth of the check's counted work, or this much, which is about
 * a third of a second. It only words a warning, and the task's status waits for it.
 */
const MIN_WORK = 20e6;
/** Setting up a probe costs as much work as this, and this for each character of the model. */
const [PROBE_WORK, CHARACTER_WORK] = [200_000, 20];
/** A probe that needs more counts as undecided, so that a hard one leaves the others their turn. */
const [PROBE_QUERIES, PROPERTY_QUERIES] = [2000, 200];
/** Where more are left under suspicion, a message gives only their number. */
const MAX_NAMED = 8;

/** Checks the design's logic with these properties and assumptions, while its allowance of work lasts. */
type Probe = (
  properties: (out: Btor2) => string[],
  assumptions: Check[],
  options?: CheckOptions,
) => Promise<PropertyResult[]>;

export async function explainVacuity(
  design: Elaboration,
  vacuity: Vacuity,
  checked: Result,
  request: Request,
): Promise<VerilogWarning[]> {
  const probe = () => prober(design, request, Math.max(MIN_WORK, workOf(checked) / 8));
  const proved = checked.properties.filter(({ verdict }) => verdict === "safe").map(labelOf);
  const { end } = vacuity;
  const never = vacuity.guarded(proved, false);
  const warnings = [
    ...(end === undefined ? [] : [await blameEnd(end, ofFlavor(design, "assume"), probe())]),
    ...(await blameNeverEnabled(never, ofFlavor(design, "assume", "fair"), probe(), checked)),
  ];
  const code = "vacuity-unknown";
  if (proved.length > 0 && !vacuity.knowsRuns) {
    const message = "it was not found in time whether the assumptions end every run";
    warnings.push({ code, message });
  }
  const names = vacuity.guarded(proved, undefined).map(({ statement }) => describe(statement));
  if (names.length > 0) {
    const message = `it was not found in time whether these assertions are ever enabled: ${names.join(", ")}`;
    warnings.push({ code, message });
  }
  return warnings;
}

function workOf({ stats }: Result): number {
  return stats.engines.reduce((total, { work }) => total + work, 0);
}

function prober(design: Elaboration, request: Request, allowance: number): Probe {
  const { workers, signal, stop, wasm, workerUrl, maxMemoryMb, seed } = request.options;
  const { maxQueries: userQueries = Infinity } = request.options;
  const host = { workers: workers === 0 ? 0 : 1, signal, stop, wasm, workerUrl, maxMemoryMb, seed };
  return async (properties, assumptions, options) => {
    const timeoutMs = request.remainingMs();
    if (allowance <= 0 || timeoutMs <= 0 || stop?.aborted) return [];
    const out = new Btor2(design.nextId);
    const lines = properties(out);
    for (const line of lines) out.add(line);
    for (const { flavor, node } of assumptions)
      out.add(`${flavor === "fair" ? "fair" : "constraint"} ${node}`);
    const model = design.logic + out.text;
    const maxQueries = Math.min(userQueries, PROBE_QUERIES + PROPERTY_QUERIES * lines.length);
    const result = await check(model, { ...host, maxQueries, timeoutMs, ...options });
    allowance -= workOf(result) + PROBE_WORK + CHARACTER_WORK * model.length;
    return result.properties;
  };
}

async function blameEnd(step: number, assumptions: Check[], probe: Probe): Promise<VerilogWarning> {
  const reachStep = (out: Btor2) => {
    const width = step.toString(2).length;
    const counter = out.state(width, "$step", out.number(0, width));
    out.next(counter, out.apply("inc", counter));
    return [`bad ${out.apply("eq", counter, out.number(step, width)).id}`];
  };
  const culprits = await minimize(assumptions, async (kept) => {
    const [result] = await probe(reachStep, kept, { engine: "bmc", maxDepth: step + 1 });
    return result?.verdict === "safe" || (result?.verdict === "unknown" && result.safeDepth > step);
  });
  const message = `every run ends in step ${step}, which cannot meet ${list(culprits)}; from there on every property holds vacuously`;
  return { ...blame("vacuous", message, culprits[0]?.statement, culprits), step };
}

async function blameNeverEnabled(
  never: Check[],
  assumptions: Check[],
  probe: Probe,
  hints: Result,
): Promise<VerilogWarning[]> {
  const verdicts = async (checks: Check[], kept: Check[]) => {
    // Liveness counts only in fair runs without end. Results list its kind last.
    const lineOf = ({ flavor, enabled = 0 }: Check) =>
      `${flavor === "live" ? "justice 1" : "bad"} ${enabled}`;
    const lines = [...new Set(checks.map(lineOf))].sort();
    const results = lines.length > 0 ? await probe(() => lines, kept, { hints }) : [];
    const byLine = new Map(lines.map((line, at) => [line, results[at]?.verdict]));
    return (each: Check) => byLine.get(lineOf(each)) ?? "unknown";
  };
  const causes = new Map<Check, Check[]>();
  const attribute = async (culprits: Check[]) => {
    const open = never.filter((each) => !causes.has(each));
    const under = await verdicts(open, culprits);
    for (const each of open) if (under(each) === "safe") causes.set(each, culprits);
  };
  await attribute([]);
  for (const each of never) {
    if (causes.has(each)) continue;
    const suffice = async (kept: Check[]) => (await verdicts([each], kept))(each) === "safe";
    // Where a probe cannot repeat the proof, it cannot tell which assumptions that needs.
    if (!(await suffice(assumptions))) continue;
    const culprits = await minimize(assumptions, suffice);
    causes.set(each, culprits);
    await attribute(culprits);
  }

  const isMeant = (each: Check) => each.isFalse && causes.get(each)?.length === 0;
  const unmeant = never.filter((each) => !isMeant(each));
  return unmeant.map((each) => {
    const culprits = causes.get(each) ?? assumptions;
    const because = causes.has(each) ? "because" : "perhaps because";
    const cause = culprits.length > 0 ? `, ${because} of ${list(culprits)}` : "";
    const where = each.flavor === "live" ? " in a fair run without end" : "";
    const message = `the assertion ${describe(each.statement)} is never enabled${where}${cause}, so it holds vacuously`;
    return blame("never-enabled", message, each.statement, culprits);
  });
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
  if (assumptions.length > MAX_NAMED) return `some of ${assumptions.length} assumptions`;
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
