import { KstepError } from "../error.js";
import { Btor2 } from "./model/btor2.js";
import type { Check } from "./model/checks.js";
import { readRequest, type Request } from "./request.js";
import type {
  ModelProperty,
  Synthesis,
  VerilogFiles,
  VerilogOptions,
  VerilogProgress,
} from "./types.js";
import { askYosys } from "./yosys/host.js";
import type { Elaboration } from "./yosys/protocol.js";

/** A timer with a longer delay would fire at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** Gives the model that `checkVerilog` checks, for `verify`, `toCertificate` and other tools. */
export async function synthesize(
  files: VerilogFiles,
  options: VerilogOptions = {},
): Promise<Synthesis> {
  return assemble(await elaborateInTime(readRequest(files, options)));
}

export async function elaborateInTime(request: Request): Promise<Elaboration> {
  const { signal, stop } = request.options;
  signal?.throwIfAborted();
  const controller = new AbortController();
  const abort = () => controller.abort(signal?.reason);
  const expire = () =>
    controller.abort(new KstepError("timeout", "Time ran out before Yosys had read the design."));
  const halt = () =>
    controller.abort(
      new KstepError("timeout", "The check was stopped before Yosys had read the design."),
    );
  if (stop?.aborted) halt();
  stop?.addEventListener("abort", halt);
  const timer = setTimeout(expire, Math.min(request.remainingMs(), MAX_DELAY_MS));
  signal?.addEventListener("abort", abort);
  try {
    return await askYosys(request.order, {
      url: request.yosysUrl,
      signal: controller.signal,
      onPhase(phase) {
        try {
          announce(request, phase);
        } catch (error) {
          controller.abort(error);
        }
      },
    });
  } finally {
    clearTimeout(timer);
    stop?.removeEventListener("abort", halt);
    signal?.removeEventListener("abort", abort);
  }
}

export function announce(
  request: Request,
  phase: VerilogProgress["phase"],
  decided?: VerilogProgress["decided"],
): void {
  request.onProgress?.({
    phase,
    property: decided?.index ?? 0,
    ...(decided?.kind === "justice" && { kind: decided.kind }),
    depth: 0,
    lemmas: [],
    queries: 0,
    elapsedMs: request.elapsedMs(),
    ...(decided && { decided }),
  });
}

export function ofFlavor({ checks }: Elaboration, ...flavors: Check["flavor"][]): Check[] {
  return flavors.flatMap((wanted) => checks.filter(({ flavor }) => flavor === wanted));
}

export function assemble(design: Elaboration): Synthesis {
  const { top, clocking, skipped, switchedOff, variables, resetHint, warnings } = design;
  const out = new Btor2(design.nextId);
  const add = (keyword: string, checks: Check[]) => {
    for (const { node, statement } of checks)
      out.add(`${keyword} ${node}`, statement.name, statement.source);
  };
  add("bad", ofFlavor(design, "assert", "cover"));
  add("constraint", ofFlavor(design, "assume"));
  add("justice 1", ofFlavor(design, "live"));
  add("fair", ofFlavor(design, "fair"));

  const list = (flavor: Check["flavor"], kind: ModelProperty["kind"], first = 0) =>
    ofFlavor(design, flavor).map(({ statement }, at) => ({
      kind,
      index: first + at,
      ...statement,
    }));
  const assertions = list("assert", "bad");
  return {
    model: new TextEncoder().encode(design.logic + design.wires + out.text),
    top,
    clocking,
    properties: [...assertions, ...list("live", "justice")],
    covers: list("cover", "bad", assertions.length),
    assumptions: [...new Set(ofFlavor(design, "assume", "fair").map(({ statement }) => statement))],
    skipped,
    switchedOff,
    variables,
    ...(resetHint !== undefined && { resetHint }),
    warnings,
  };
}
