/** `kstep MODEL`: one check, its summary and its evidence. */
import { extname } from "node:path";
import { objectionToWitness } from "../design/lasso.js";
import { check, KstepError, toCertificate, toVcd, toWitness, toYosysWitness } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { Proof, PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import type { Flags } from "./arguments.js";
import { readInput, requireWritable, writeOutput } from "./files.js";
import { runAndReport } from "./report.js";
import { EXIT_STATUS } from "./summary.js";
import { printDiagnostic } from "./terminal.js";

export async function checkOne(path: string, flags: Flags, options: CheckOptions): Promise<number> {
  const inputs = [path, ...(flags.map ?? []), ...(flags.hints ?? [])];
  for (const output of [flags.witness, flags.vcd, flags.yw, flags.certificate]) {
    if (output !== undefined) requireWritable(output, inputs);
  }
  const model = await readInput(path);
  const map = flags.map && (await Promise.all(flags.map.map(readInput)));
  const hints = flags.hints && (await Promise.all(flags.hints.map(readInput)));
  const { result, interrupted } = await runAndReport(flags, (live) =>
    check(model, { ...options, map, hints, ...live }),
  );
  if (flags.yw !== undefined && result.verdict === "unsafe" && !result.design) {
    printDiagnostic("warning: without a .ywa map, the paths and offsets in a .yw file are guessed");
  }
  await writeEvidence(model, result, flags, options);
  return interrupted ? EXIT_STATUS.interrupted : EXIT_STATUS[result.verdict];
}

export async function writeEvidence(
  model: Uint8Array,
  result: Result,
  flags: Flags,
  options: CheckOptions,
): Promise<void> {
  for (const property of result.properties) writeTraces(result, property, flags);
  if (flags.certificate !== undefined)
    await writeCertificates(flags.certificate, model, result, options);
}

async function writeCertificates(
  path: string,
  model: Uint8Array,
  result: Result,
  { workers, properties: chosen }: CheckOptions,
): Promise<void> {
  const format = extname(path).toLowerCase() === ".aig" ? "binary" : "ascii";
  const write = (one?: PropertyResult) =>
    toCertificate(
      model,
      { ...result, properties: one ? [one] : result.properties },
      { format, workers },
    ).catch((error: unknown) => {
      // The proof has been checked all the same, so its verdict stands.
      if (!(error instanceof KstepError && error.message.includes("has no certificate")))
        throw error;
      printDiagnostic(`warning: ${error.message}`);
    });
  if (result.verdict === "safe" && result.properties.length > 1 && chosen === undefined) {
    const certificate = await write();
    if (certificate) writeOutput(path, certificate);
  }
  // Properties that share a proof share its certificate.
  const written = new Map<Proof, Uint8Array>();
  for (const property of result.properties.filter((each) => each.verdict === "safe")) {
    const certificate = written.get(property.proof) ?? (await write(property));
    if (!certificate) continue;
    written.clear();
    written.set(property.proof, certificate);
    writeOutput(pathFor(path, result, property), certificate);
  }
}

function writeTraces(result: Result, property: PropertyResult, flags: Flags): void {
  const write = (path: string | undefined, convert: typeof toVcd): void => {
    if (path !== undefined) writeOutput(pathFor(path, result, property), convert(result, property));
  };
  if (property.verdict === "unsafe") {
    const objection = flags.witness === undefined ? undefined : objectionToWitness(property);
    if (objection === undefined) write(flags.witness, toWitness);
    else printDiagnostic(`warning: ${objection}`);
    write(flags.yw, toYosysWitness);
  }
  if (property.verdict === "unsafe" || "inductionPath" in property) write(flags.vcd, toVcd);
}

function pathFor(path: string, result: Result, property: PropertyResult): string {
  if (result.properties.length === 1) return path;
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.${labelOf(property)}${extension}`;
}
