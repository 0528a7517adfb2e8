/** `kstep FILE.sv...`: one design, with each verdict on its line and the failures last. */
import { runRequest } from "../verilog/check.js";
import { readRequest } from "../verilog/request.js";
import type { VerilogOptions, VerilogProgress, VerilogResult } from "../verilog/types.js";
import type { Flags } from "./arguments.js";
import { advise, describeFailures, listProperties, summarizeDesign } from "./design-report.js";
import { Evidence } from "./evidence.js";
import { writeOutput } from "./files.js";
import { printJson } from "./json.js";
import type { Outcome, Session } from "./session.js";
import { describeWarning, EXIT_STATUS } from "./summary.js";
import { printDiagnostic, printLines } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { readDesignFiles } from "./verilog-files.js";

/** A failure is printed last, so one that has waited this long for the others is announced. */
const ANNOUNCE_AFTER_MS = 3000;

export async function checkDesign(given: readonly string[], session: Session): Promise<Outcome> {
  const { flags, task } = session;
  let model: Uint8Array = new Uint8Array();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const result = await decideDesign(given, session, ({ outline, decided }) => {
    if (outline) model = outline.model;
    if (outline && flags.model !== undefined) writeOutput(flags.model, model);
    if (decided?.verdict !== "unsafe" || "outcome" in decided || flags.quiet || flags.json) return;
    const { file, line } = decided.source;
    const news = `${file}:${line}: this assertion fails. Others are still open: Ctrl-C or --first-failure shows it now`;
    timer ??= setTimeout(printDiagnostic, ANNOUNCE_AFTER_MS, news);
  }).finally(() => clearTimeout(timer));

  const evidence = new Evidence(session, result);
  for (const warning of flags.quiet ? [] : result.warnings)
    printDiagnostic(describeWarning(warning));
  if (flags.json) {
    await printJson(result, flags.packed ?? false);
  } else {
    const failures = describeFailures(result, evidence);
    const statuses = (["pass", "unknown", "fail"] as const).slice(flags.quiet ? 1 : 0);
    const list = statuses.flatMap((status) => listProperties(result, task, status));
    printLines([
      ...list,
      ...failures.slice(list.length === 0 ? 1 : 0),
      ...(failures.length > 0 ? [""] : []),
      ...advise([result], flags.vcd !== undefined),
      summarizeDesign(result),
    ]);
  }
  await evidence.write(model);
  const name = result.top || given.join(" ");
  return { status: statusOfDesign(result), suites: [{ name, result }], result };
}

export async function decideDesign(
  given: readonly string[],
  session: Session,
  onProgress?: (progress: VerilogProgress) => void,
): Promise<VerilogResult> {
  const { flags } = session;
  if (flags.map) throw new UsageError("--map is for AIGER. Verilog has its own names.");
  for (const path of given) session.addInput(path);
  const { files, paths } = await readDesignFiles(given, flags.include ?? []);
  for (const path of paths) session.addInput(path);
  const hints = await session.readHints();
  session.requireOutputs();
  const request = readRequest(files, {
    ...session.options,
    ...designOptions(flags),
    includes: flags.include,
    hints,
    onProgress(progress) {
      onProgress?.(progress);
      session.onProgress(progress);
    },
  });
  return runRequest(request, session.task);
}

export function designOptions(flags: Flags) {
  const { top, define = [], parameter = [], reset } = flags;
  const split = (setting: string) => /^([^=]*)(?:=(.*))?$/s.exec(setting)?.slice(1) ?? [];
  const parameters = parameter.map(split).map(([name = "", value]) => {
    if (value === undefined) throw new UsageError(`--parameter takes NAME=VALUE, not "${name}".`);
    return [name, value] as const;
  });
  const defines = define.map(split).map(([name = "", value = "1"]) => [name, value] as const);
  return {
    top,
    defines: Object.fromEntries(defines),
    parameters: Object.fromEntries(parameters),
    reset,
    clocking: flags.clocking as VerilogOptions["clocking"],
    only: flags.only as VerilogOptions["only"],
  } satisfies VerilogOptions;
}

export function statusOfDesign(result: VerilogResult): number {
  const { verdict, properties, covers, skipped, switchedOff } = result;
  // Covers alone may pass, unless the source has properties that something has kept out.
  const hasOnlyCovers =
    properties.length === 0 && covers.length > 0 && skipped.length === switchedOff.length;
  if (verdict !== "safe" && !hasOnlyCovers) return EXIT_STATUS[verdict];
  if (covers.some(({ outcome }) => outcome === "unknown")) return EXIT_STATUS.unknown;
  return covers.some(({ outcome }) => outcome === "unreachable")
    ? EXIT_STATUS.unreachable
    : EXIT_STATUS.safe;
}
