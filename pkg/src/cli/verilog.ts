/** `kstep FILE.sv...`: one design, with each verdict on its line. */
import { withCovers } from "../design/select.js";
import type { CheckOptions } from "../options.js";
import type { PropertyResult } from "../result.js";
import { labelOf } from "../selection.js";
import { checkVerilog, runCheck } from "../verilog/check.js";
import type {
  AssertionResult,
  CoverResult,
  VerilogOptions,
  VerilogResult,
} from "../verilog/types.js";
import type { Flags } from "./arguments.js";
import { readInput, requireWritable, writeOutput } from "./files.js";
import { runAndReport } from "./report.js";
import { writeEvidence } from "./single.js";
import { describeEffort, describeEvidence, EXIT_STATUS, tally } from "./summary.js";
import { UsageError } from "./usage-error.js";
import { readDesignFiles } from "./verilog-files.js";

export const VERILOG_FLAGS = ["top", "define", "parameter", "include", "model"] as const;

export async function checkDesign(
  given: readonly string[],
  flags: Flags,
  options: CheckOptions,
): Promise<number> {
  if (flags.map) throw new UsageError("--map is for AIGER. Verilog has its own names.");
  const { files, paths } = await readDesignFiles(given, flags.include ?? []);
  for (const output of [flags.witness, flags.vcd, flags.yw, flags.certificate, flags.model]) {
    if (output !== undefined) requireWritable(output, [...paths, ...(flags.hints ?? [])]);
  }
  const hints = flags.hints && (await Promise.all(flags.hints.map(readInput)));
  let model: Uint8Array = new Uint8Array();
  const keep = (synthesized: Uint8Array) => {
    model = synthesized;
    if (flags.model !== undefined) writeOutput(flags.model, model);
  };
  const { result, interrupted } = await runAndReport(
    flags,
    (live) => runCheck(files, { ...options, ...designOptions(flags), hints, ...live }, keep),
    { describeProperty, summarize },
  );

  // To the model, covers are properties like the others.
  const properties = withCovers(result);
  const verdict = properties.every((each) => each.verdict === "safe") ? result.verdict : "unknown";
  await writeEvidence(model, { ...result, properties, verdict }, flags, options);
  return interrupted ? EXIT_STATUS.interrupted : statusOfDesign(result);
}

/** For a row of `--csv`. */
export async function checkAlone(
  path: string,
  flags: Flags,
  options: VerilogOptions,
): Promise<VerilogResult> {
  const { files } = await readDesignFiles([path], flags.include ?? []);
  return checkVerilog(files, { ...options, ...designOptions(flags) });
}

function designOptions({ top, define = [], parameter = [], include }: Flags): VerilogOptions {
  const split = (setting: string) => /^([^=]*)(?:=(.*))?$/s.exec(setting)?.slice(1) ?? [];
  const parameters = parameter.map(split).map(([name = "", value]) => {
    if (value === undefined) throw new UsageError(`--parameter takes NAME=VALUE, not "${name}".`);
    return [name, value] as const;
  });
  const defines = define.map(split).map(([name = "", value = "1"]) => [name, value] as const);
  return {
    top,
    includes: include,
    defines: Object.fromEntries(defines),
    parameters: Object.fromEntries(parameters),
  };
}

export function statusOfDesign({ verdict, properties, covers }: VerilogResult): number {
  const hasOnlyCovers = properties.length === 0 && covers.length > 0;
  if (verdict !== "safe" && !hasOnlyCovers) return EXIT_STATUS[verdict];
  if (covers.some(({ outcome }) => outcome === "unknown")) return EXIT_STATUS.unknown;
  return covers.some(({ outcome }) => outcome === "unreachable")
    ? EXIT_STATUS.unreachable
    : EXIT_STATUS.safe;
}

function describeProperty(decided: PropertyResult): string {
  const property = decided as AssertionResult | CoverResult;
  const { source, name, instance } = property;
  const title = [labelOf(property), name ?? (instance && `in ${instance}`)]
    .filter(Boolean)
    .join(" ");
  const evidence = describeEvidence(property, property.markedStep);
  const outcome =
    "outcome" in property
      ? `${property.outcome}, ${evidence.replace(/^fails /, "").replace("no failure", "not reached")}`
      : `${property.verdict}, ${evidence}`;
  return `${source.file}:${source.line}: ${title}: ${outcome}`;
}

function summarize({ verdict, properties, covers, top, clocking, stats }: VerilogResult): string {
  const counts = tally([
    ...properties.map((each) => each.verdict),
    ...covers.map(({ outcome }) => outcome),
  ]);
  if (counts === "") return `${verdict} (${describeEffort(stats)})`;
  const single = clocking.clocks.length > 0 ? "one clock" : "no clock";
  const clocks = clocking.reason === undefined ? single : `free clocks since ${clocking.reason}`;
  return `${verdict}: ${counts} (${top}, ${clocks}, ${describeEffort(stats)})`;
}
