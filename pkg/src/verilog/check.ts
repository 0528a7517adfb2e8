import { KstepError } from "../error.js";
import { checkDesign } from "./decide.js";
import { readRequest, type Request } from "./request.js";
import { assemble, elaborateInTime } from "./synthesize.js";
import type { VerilogFiles, VerilogOptions, VerilogResult } from "./types.js";

/**
 * Decides the assertions and covers of a Verilog design. Reaching a limit gives `"unknown"`, and
 * is not an error.
 */
export function checkVerilog(
  files: VerilogFiles,
  options: VerilogOptions = {},
): Promise<VerilogResult> {
  return runCheck(files, options);
}

/** `onModel` gets the model before it is checked. */
export async function runCheck(
  files: VerilogFiles,
  options: VerilogOptions,
  onModel?: (model: Uint8Array) => void,
): Promise<VerilogResult> {
  const request = readRequest(files, options);
  let design;
  try {
    design = await elaborateInTime(request);
  } catch (error) {
    const isOwnLimit =
      error instanceof KstepError && error.code === "timeout" && error !== options.signal?.reason;
    if (isOwnLimit) return nothingChecked(request, error.message);
    throw error;
  }
  const synthesis = assemble(design);
  onModel?.(synthesis.model);
  return checkDesign(design, synthesis, request);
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
  };
}
