/** The result of a Verilog design in words. */
import { plural } from "../message.js";
import { labelOf } from "../selection.js";
import { statusOfProperty, type Task } from "../task/task.js";
import type { AssertionResult, CoverResult, VerilogResult } from "../verilog/types.js";
import type { Evidence } from "./evidence.js";
import { quoteStatement, tabulate } from "./failure.js";
import { describeEffort, describeEvidence, describeTerms, tally } from "./summary.js";
import type { Colour, Line } from "./terminal.js";

/** Later failures are mostly effects of these, and get no table. */
const MAX_TABLES = 20;

export const COLOUR_OF = { pass: "green", fail: "red", error: "red", unknown: "yellow" } as const;

export function describeStatement(property: AssertionResult | CoverResult, colour?: Colour): Line {
  const { source, name, instance } = property;
  const title = [labelOf(property), name ?? (instance && `in ${instance}`)]
    .filter(Boolean)
    .join(" ");
  const evidence = describeEvidence(property, property.markedStep);
  const [text, details] =
    "outcome" in property
      ? [property.outcome, evidence.replace(/^fails /, "").replace("no failure", "not reached")]
      : [property.verdict, evidence];
  const attempt =
    property.startStep === undefined ? "" : `, from an attempt in step ${property.startStep}`;
  return [`${source.file}:${source.line}: ${title}: `, { text, colour }, `, ${details}${attempt}`];
}

/** A line for each property that has the status, but for the assertions that fail. */
export function listProperties(
  result: VerilogResult,
  task: Task,
  status: "pass" | "unknown" | "fail",
): Line[] {
  const listed = status === "fail" ? result.covers : [...result.properties, ...result.covers];
  return listed
    .filter((property) => statusOfProperty(property, task) === status)
    .flatMap((property) => [
      describeStatement(property, COLOUR_OF[status]),
      ...describeTerms(property),
      // A cover that fails its task is a failure, though it has no trace to show.
      ...(status === "fail" && task.mode ? quoteStatement(property) : []),
    ]);
}

/** The assertions that fail, from the earliest on, each after an empty line. */
export function describeFailures(result: VerilogResult, evidence: Evidence): Line[] {
  const stepOf = ({ markedStep = Number.MAX_SAFE_INTEGER }: AssertionResult) => markedStep;
  const failures = result.properties
    .filter(({ verdict }) => verdict === "unsafe")
    .sort((left, right) => stepOf(left) - stepOf(right));
  return failures.flatMap((property, at): Line[] => {
    const path = evidence.waveformOf(property);
    return [
      "",
      describeStatement(property, "red"),
      ...quoteStatement(property),
      ...(at < MAX_TABLES ? tabulate(result, property) : []),
      ...(path === undefined ? [] : [`    waveform: ${path}`]),
    ];
  });
}

/** What to do next about the failures of these results. */
export function advise(results: readonly VerilogResult[], hasWaveforms: boolean): string[] {
  const failuresOf = ({ properties }: VerilogResult) =>
    properties.filter(({ verdict }) => verdict === "unsafe");
  const resets = results.flatMap((result) =>
    failuresOf(result).some(({ markedStep }) => markedStep === 0) ? (result.resetHint ?? []) : [],
  );
  const isVcdMissing = !hasWaveforms && results.some((result) => failuresOf(result).length > 0);
  return [
    ...[...new Set(resets)].map(
      (reset) =>
        `Registers without an initial value start as anything. To start from a reset, add --reset ${forShell(reset)}.`,
    ),
    ...(isVcdMissing ? ["For the waveform, add --vcd trace.vcd."] : []),
  ];
}

function forShell(word: string): string {
  return /^[\w.]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function summarizeDesign(result: VerilogResult): Line {
  const { verdict, properties, covers, top, clocking, stats, skipped, switchedOff } = result;
  const decided = tally([
    ...properties.map((each) => each.verdict),
    ...covers.map(({ outcome }) => outcome),
  ]);
  const colour = ({ safe: "green", unsafe: "red", unknown: "yellow" } as const)[verdict];
  const head = { text: verdict, colour };
  if (decided === "") return [head, ` (${describeEffort(stats)})`];
  const counts = [
    decided,
    ...(skipped.length > 0 ? [`${skipped.length} not checked`] : []),
    ...(switchedOff.length > 0 ? [`of which parameters switch off ${switchedOff.length}`] : []),
  ];
  const single =
    clocking.clocks.length === 1 ? "one clock" : plural(clocking.clocks.length, "clock");
  const free =
    clocking.reason === undefined ? "free clocks" : `free clocks since ${clocking.reason}`;
  const clocks = clocking.model === "multiple" ? free : single.replace("0 clocks", "no clock");
  return [head, `: ${counts.join(", ")} (${top}, ${clocks}, ${describeEffort(stats)})`];
}
