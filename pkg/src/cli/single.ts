/** `kstep MODEL`: one check, its summary and its evidence. */
import { extname } from "node:path";
import { check, toCertificate, toVcd, toWitness, toYosysWitness } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import type { Flags } from "./arguments.js";
import { readInput, requireWritable, writeOutput } from "./files.js";
import { withProgress } from "./progress.js";
import { EXIT_STATUS, summarize } from "./summary.js";
import { printDiagnostic, printLines } from "./terminal.js";

export async function checkOne(path: string, flags: Flags, options: CheckOptions): Promise<number> {
  const inputs = [path, ...(flags.map ?? []), ...(flags.hints ?? [])];
  for (const output of [flags.witness, flags.vcd, flags.yw, flags.certificate]) {
    if (output !== undefined) requireWritable(output, inputs);
  }
  const model = await readInput(path);
  const map = flags.map && (await Promise.all(flags.map.map(readInput)));
  const hints = flags.hints && (await Promise.all(flags.hints.map(readInput)));
  const result = await withProgress((onProgress) =>
    check(model, { ...options, map, hints, onProgress }),
  );

  for (const { message } of result.warnings) printDiagnostic(`warning: ${message}`);
  if (flags.yw !== undefined && result.verdict === "unsafe" && !result.design) {
    printDiagnostic("warning: without a .ywa map, the paths and offsets in a .yw file are guessed");
  }
  printLines(flags.json ? [JSON.stringify(result)] : summarize(result));
  for (const property of result.properties) {
    writeTraces(result, property, flags);
    if (property.verdict === "safe" && flags.certificate !== undefined) {
      const format = extname(flags.certificate).toLowerCase() === ".aig" ? "binary" : "ascii";
      const { workers } = options;
      const certificate = await toCertificate(model, result, {
        property: property.index,
        format,
        workers,
      });
      writeOutput(pathFor(flags.certificate, result, property), certificate);
    }
  }
  return EXIT_STATUS[result.verdict];
}

function writeTraces(result: Result, property: PropertyResult, flags: Flags): void {
  const write = (path: string | undefined, convert: typeof toVcd): void => {
    if (path !== undefined) writeOutput(pathFor(path, result, property), convert(result, property));
  };
  if (property.verdict === "unsafe") {
    write(flags.witness, toWitness);
    write(flags.yw, toYosysWitness);
  }
  if (property.verdict === "unsafe" || "inductionPath" in property) write(flags.vcd, toVcd);
}

function pathFor(path: string, result: Result, property: PropertyResult): string {
  if (result.properties.length === 1) return path;
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.${labelOf(property)}${extension}`;
}
