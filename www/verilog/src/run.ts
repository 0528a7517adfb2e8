/** The check of the design as it stands. A newer one replaces it. */
import { signal } from "@preact/signals";
import { checkVerilog, synthesize, type AssertionResult, type CoverResult } from "kstep/verilog";
import type { VerilogProgress, VerilogResult } from "kstep/verilog";
import { optionsOf, type Project } from "./project.js";

export type Decided = AssertionResult | CoverResult;

/** While a check runs, the outcome of the one before stays in view. */
export interface Run {
  status: "running" | "done" | "stopped";
  phase?: VerilogProgress["phase"];
  /** What the running check has decided so far. */
  early: Decided[];
  result?: VerilogResult;
  error?: unknown;
}

export const run = signal<Run>({ status: "running", early: [] });

/** So that thousands of verdicts do not each redraw the page. */
const REDRAW_MS = 100;

let controller = new AbortController();
let hints: VerilogResult | undefined;

const yosysUrl = new Promise<string>((resolve) => {
  addEventListener("DOMContentLoaded", () => {
    const script = document.getElementById("yosys");
    resolve(
      URL.createObjectURL(new Blob([script?.textContent ?? ""], { type: "text/javascript" })),
    );
    script?.remove();
  });
});

/** So that loading is no part of the time limit. Should it fail, the check will say why. */
const loaded = yosysUrl
  .then((url) => synthesize({ "empty.sv": "module empty; endmodule" }, { yosysUrl: url }))
  .catch(() => undefined);

export function forgetRun(): void {
  hints = undefined;
  run.value = { status: "running", early: [] };
}

export function stopCheck(): void {
  controller.abort();
  run.value = { status: "stopped", early: run.value.early };
}

export function scheduleCheck(project: Project, delayMs: number): void {
  controller.abort();
  const { signal } = (controller = new AbortController());
  run.value = { ...run.value, status: "running", phase: undefined, early: [] };
  setTimeout(() => void checkNow(project, signal), delayMs);
}

async function checkNow(project: Project, signal: AbortSignal): Promise<void> {
  const early: Decided[] = [];
  let phase: Run["phase"] = "loading";
  const redraw = setInterval(() => {
    if (!signal.aborted) run.value = { ...run.value, phase, early: [...early] };
  }, REDRAW_MS);
  const onProgress = (progress: VerilogProgress) => {
    phase = progress.phase;
    if (progress.decided) early.push(progress.decided);
  };
  try {
    await loaded;
    const files = Object.fromEntries(project.files.map(({ name, text }) => [name, text]));
    const options = { ...optionsOf(project), yosysUrl: await yosysUrl, hints, signal, onProgress };
    hints = await checkVerilog(files, options);
    if (!signal.aborted) run.value = { status: "done", early: [], result: hints };
  } catch (error) {
    if (!signal.aborted) run.value = { status: "done", early: [], error };
  } finally {
    clearInterval(redraw);
  }
}

/** In the order of the source, assertions first. */
export function decidedIn({ early, result }: Run): Decided[] {
  if (result) return [...result.properties, ...result.covers];
  return early.toSorted((a, b) => a.kind.localeCompare(b.kind) || a.index - b.index);
}
