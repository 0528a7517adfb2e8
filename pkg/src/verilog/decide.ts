/** Checks the model of an elaborated design, and gives the result in the design's terms. */
import { KstepError } from "../error.js";
import { check, type PropertyResult, type Result, type Warning } from "../index.js";
import { halfJoiner, joinHalves, partnersIn } from "./halves.js";
import { locator, warnOfStoppedClocks } from "./locate.js";
import type { Request } from "./request.js";
import { describeStimulus } from "./stimulus.js";
import { announce } from "./synthesize.js";
import type { Synthesis, VerilogResult } from "./types.js";
import { warnOfVacuity } from "./vacuity.js";
import type { Elaboration } from "./yosys/protocol.js";

export async function checkDesign(
  design: Elaboration,
  synthesis: Synthesis,
  request: Request,
): Promise<VerilogResult> {
  const { model, top, clocking, assumptions, skipped, switchedOff, variables, resetHint } =
    synthesis;
  requireProperty(synthesis);
  const locateIn = locator(design);
  const partners = partnersIn(design);
  const join = halfJoiner(partners);
  let words: Result["words"];
  const locate = (property: PropertyResult) => locateIn(property, words);
  const { onProgress } = request;
  const checked = await check(model, {
    ...request.options,
    timeoutMs: request.remainingMs(),
    onProgress:
      onProgress &&
      (({ decided: half, ...progress }) => {
        words ??= progress.read?.words;
        const decided = half && join(half);
        onProgress({
          ...progress,
          elapsedMs: request.elapsedMs(),
          ...(decided && { decided: locate(decided) }),
        });
      }),
  });
  words = checked.words;
  const located = checked.properties.map(locate);

  announce(request, "vacuity");
  const vacuity = await warnOfVacuity(design, checked, request);
  const endsEveryRun = [...vacuity, ...checked.warnings].some(isDeadEnd);
  const properties = joinHalves(checked.properties, partners).flatMap((property) => {
    if ("outcome" in locate(property)) return [];
    if (property.verdict !== "safe" || !endsEveryRun) return locate(property);
    const { kind, index } = property;
    const decided = locate({ kind, index, verdict: "unknown", reason: "vacuous", safeDepth: 0 });
    announce(request, "vacuity", decided);
    return decided;
  });
  const isRestated = (code: string) =>
    code === "outputs-ignored" ||
    (code === "vacuous" && vacuity.some((each) => each.code === code));
  const warnings = [
    ...synthesis.warnings,
    ...checked.warnings.filter(({ code }) => !isRestated(code)),
    ...vacuity,
    ...warnOfStoppedClocks(design, properties, words),
  ];
  if (properties.length === 0) {
    warnings.push({
      code: "covers-only",
      message: "no assertion is checked, only covers, so there is no verdict",
    });
  }
  return {
    ...checked,
    verdict: overallVerdict(properties),
    properties,
    covers: located.filter((each) => "outcome" in each),
    warnings,
    stats: { ...checked.stats, elapsedMs: request.elapsedMs() },
    design: describeStimulus(design, checked.signals),
    top,
    clocking,
    assumptions,
    skipped,
    switchedOff,
    variables,
    ...(resetHint !== undefined && { resetHint }),
  };
}

const ADVICE = " Add one, such as: assert property (@(posedge clk) count <= 9);";

const isDeadEnd = ({ code, message }: Warning) => code === "vacuous" && !message.includes("fair");

function requireProperty({ properties, covers, top, warnings, skipped }: Synthesis): void {
  if (properties.length + covers.length > 0) return;
  const notes = warnings
    .filter(({ code }) => code === "not-checked")
    .map(({ message, source }) => ` In ${source?.file ?? ""}, ${message}.`);
  throw new KstepError(
    "no-property",
    `${top} has no assertion and no cover.${notes.join("") || ADVICE}`,
    skipped[0],
  );
}

function overallVerdict(properties: PropertyResult[]): Result["verdict"] {
  if (properties.some(({ verdict }) => verdict === "unsafe")) return "unsafe";
  return properties.length > 0 && properties.every(({ verdict }) => verdict === "safe")
    ? "safe"
    : "unknown";
}
