import { KstepError } from "../error.js";
import { labelOf } from "../selection.js";
import { runTask } from "../task/run.js";
import type { Subject } from "../task/subject.js";
import type { Task } from "../task/task.js";
import { checkDesign } from "./decide.js";
import { listedOnce, partnersIn, withPartners } from "./halves.js";
import { locator } from "./locate.js";
import { readRequest, type Request } from "./request.js";
import { narrow } from "./selection.js";
import { describeStimulus } from "./stimulus.js";
import { assemble, elaborateInTime } from "./synthesize.js";
import type { VerilogFiles, VerilogOptions, VerilogProgress, VerilogResult } from "./types.js";
import type { Elaboration } from "./yosys/protocol.js";

/**
 * Decides the assertions and covers of a Verilog design. Reaching a limit gives `"unknown"`, and
 * is not an error.
 */
export async function checkVerilog(
  files: VerilogFiles,
  options: VerilogOptions = {},
): Promise<VerilogResult> {
  return runRequest(readRequest(files, options), {});
}

export async function runRequest(request: Request, task: Task): Promise<VerilogResult> {
  const design = await unlessTimeRunsOut(elaborateInTime(request), request);
  return "verdict" in design ? design : runOnDesign(design, request, task);
}

/** Gives the design, or else the result that nothing was checked. */
export function unlessTimeRunsOut(
  design: Promise<Elaboration>,
  request: Request,
): Promise<Elaboration | VerilogResult> {
  return design.catch((error: unknown) => {
    const isOwnLimit =
      error instanceof KstepError &&
      error.code === "timeout" &&
      error !== request.options.signal?.reason;
    if (isOwnLimit) return nothingChecked(request, error.message);
    throw error;
  });
}

export async function runOnDesign(
  design: Elaboration,
  request: Request,
  task: Task,
): Promise<VerilogResult> {
  const whole = assemble(design);
  const chosen = narrow(whole, { only: request.only, properties: request.options.properties });
  const partners = partnersIn(design);
  const labels = withPartners([...chosen.properties, ...chosen.covers].map(labelOf), partners);
  const listed = { ...chosen, properties: listedOnce(chosen.properties, partners) };
  const subject: Subject<VerilogResult> = {
    model: whole.model,
    locate: locator(design),
    search: ({ onProgress, ...options }) =>
      checkDesign(design, whole, {
        ...request,
        options,
        onProgress: onProgress as Request["onProgress"],
      }),
  };
  const tell = ({ read, ...progress }: VerilogProgress): void => {
    const outline = read && { ...listed, ...read, design: describeStimulus(design, read.signals) };
    request.onProgress?.({
      ...progress,
      elapsedMs: request.elapsedMs(),
      ...(outline && { outline }),
    });
  };
  const result = await runTask(
    subject,
    { ...task, tidiesTraces: true },
    {
      ...request.options,
      properties: chosen === whole ? undefined : labels,
      timeoutMs: request.remainingMs(),
      onProgress: (progress) => tell(progress as VerilogProgress),
    },
  );
  return { ...result, stats: { ...result.stats, elapsedMs: request.elapsedMs() } };
}

/** The result where time ran out before there was a model. */
function nothingChecked(request: Request, message: string): VerilogResult {
  return {
    version: 1,
    verdict: "unknown",
    signals: [],
    properties: [],
    covers: [],
    warnings: [{ code: "timeout", message }],
    stats: {
      queries: 0,
      lemmas: 0,
      depth: 0,
      elapsedMs: request.elapsedMs(),
      peakMemoryMb: 0,
      workers: 0,
      engines: [],
    },
    top: request.order.top ?? "",
    clocking: { model: "single", clocks: [] },
    assumptions: [],
    skipped: [],
    switchedOff: [],
    variables: [],
  };
}
