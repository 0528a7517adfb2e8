/** Writes the evidence of a result, and removes that of an earlier run where it would mislead. */
import { readdirSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { objectionToWitness } from "../design/lasso.js";
import { withCovers } from "../design/select.js";
import {
  inspect,
  KstepError,
  toCertificate,
  toVcd,
  toWitness,
  toYosysWitness,
  verify,
} from "../index.js";
import type { Proof, PropertyResult, Result, UnsafeProperty } from "../result.js";
import { labelOf } from "../selection.js";
import { lengthOf } from "../shared/traces.js";
import { isCover } from "../task/task.js";
import { isAmong, kindOf, readInput, removeOutput, requireWritable, writeOutput } from "./files.js";
import type { Session } from "./session.js";
import { printDiagnostic } from "./terminal.js";

type Kind = "witness" | "vcd" | "yw" | "certificate";

const FORMATS = new Map<string, "binary" | "smtlib">([
  [".aig", "binary"],
  [".smt2", "smtlib"],
]);

/** An earlier file that takes longer than this to verify is left alone. */
const VERIFY_MS = 5000;

/** `trace.vcd` becomes `trace.b3.vcd`. */
export function withInfix(path: string, infix: string | undefined): string {
  if (infix === undefined) return path;
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  return `${stem}.${encodeURIComponent(infix)}${extension}`;
}

export class Evidence {
  /** To the model, covers are properties like the others. */
  readonly #properties: PropertyResult[];
  /** For a trace, the property on whose waveform it is to be seen. */
  readonly #hosts: Map<PropertyResult, PropertyResult>;
  readonly #written = new Set<string>();

  /** `task` tells apart the files of several tasks. */
  constructor(
    private readonly session: Session,
    private readonly result: Result,
    private readonly task?: string,
  ) {
    this.#properties = withCovers(result);
    const isShared = "top" in result && session.flags.vcd !== undefined;
    this.#hosts = isShared ? shareTraces(this.#properties) : new Map<never, never>();
  }

  /** Where the waveform of a failure goes, if one is asked for. */
  waveformOf(property: PropertyResult): string | undefined {
    return this.#pathOf("vcd", this.#hosts.get(property) ?? property);
  }

  async write(model: Uint8Array): Promise<void> {
    for (const property of this.#properties) this.#writeTraces(property);
    await this.#writeCertificates(model);
    for (const kind of ["witness", "vcd", "yw", "certificate"] as const)
      await this.#removeStale(kind, model);
  }

  /** Without a property, the file that speaks of all. */
  #pathOf(kind: Kind, property?: PropertyResult): string | undefined {
    const path = this.session.flags[kind];
    const label = property && this.#properties.length > 1 ? labelOf(property) : undefined;
    return path && withInfix(withInfix(path, this.task), label);
  }

  #put(path: string, content: string | Uint8Array): void {
    requireWritable(path, this.session.inputs);
    writeOutput(path, content);
    this.#written.add(path);
  }

  #writeTraces(property: PropertyResult): void {
    const write = (kind: Kind, convert: typeof toVcd): void => {
      const path = this.#pathOf(kind, property);
      if (path !== undefined) this.#put(path, convert(this.result, property));
    };
    if (property.verdict === "unsafe") {
      const isAsked = this.session.flags.witness !== undefined;
      const objection = isAsked ? objectionToWitness(property) : undefined;
      if (objection === undefined) write("witness", toWitness);
      else printDiagnostic(`warning: ${objection}`);
      write("yw", toYosysWitness);
    }
    const hasTrace = property.verdict === "unsafe" || "inductionPath" in property;
    if (hasTrace && (this.#hosts.get(property) ?? property) === property) write("vcd", toVcd);
  }

  async #writeCertificates(model: Uint8Array): Promise<void> {
    const whole = this.#pathOf("certificate");
    if (whole === undefined) return;
    const { workers, properties: chosen } = this.session.options;
    const format = FORMATS.get(extname(whole).toLowerCase());
    const certify = (properties: PropertyResult[]) =>
      toCertificate(
        model,
        { ...this.result, verdict: "safe", properties },
        { format, workers },
      ).catch((error: unknown) => {
        // The proof has been checked all the same, so its verdict stands.
        if (!(error instanceof KstepError && error.message.includes("has no certificate")))
          throw error;
        printDiagnostic(`warning: ${error.message}`);
      });
    const proved = this.#properties.filter((each) => each.verdict === "safe");
    const isWhole =
      proved.length === this.#properties.length && !chosen && !this.session.flags.only;
    if (isWhole && proved.length > 1) {
      const certificate = await certify(proved);
      if (certificate) this.#put(whole, certificate);
    }
    // Properties that share a proof share its certificate.
    const known = new Map<Proof, Uint8Array>();
    for (const property of proved) {
      const certificate = known.get(property.proof) ?? (await certify([property]));
      if (!certificate) continue;
      known.clear();
      known.set(property.proof, certificate);
      this.#put(this.#pathOf("certificate", property) ?? whole, certificate);
    }
  }

  /**
   * Only the names that the flag stands for are looked at. An undecided property contradicts
   * nothing, so its files stay.
   */
  async #removeStale(kind: Kind, model: Uint8Array): Promise<void> {
    const whole = this.#pathOf(kind);
    if (whole === undefined || this.#properties.length === 0) return;
    const isStale = (property: PropertyResult) =>
      kind === "certificate" ? property.verdict === "unsafe" : property.verdict !== "unknown";
    const labels = this.#properties.filter(isStale).map(labelOf);
    const stale = labels.map((label) => withInfix(whole, label));
    const assertions = this.#properties.filter((property) => !isCover(property));
    const isContradicted =
      kind === "certificate"
        ? labels.length > 0
        : (assertions.length > 0 ? assertions : this.#properties).every(isStale);
    if (isContradicted && !(await this.#isOfAnother(kind, whole, model))) stale.push(whole);
    if (kind !== "certificate") stale.push(...this.#orphansOf(whole));
    for (const path of stale) {
      const isKept = this.#written.has(path) || isAmong(path, this.session.inputs);
      if (kindOf(path) === "file" && !isKept) removeOutput(path);
    }
  }

  /** Under `--property`, the file may be good evidence about a property that was not chosen. */
  async #isOfAnother(kind: Kind, path: string, model: Uint8Array): Promise<boolean> {
    const { properties: chosen, workers } = this.session.options;
    const isCheckable = kind === "witness" || kind === "certificate";
    if (!chosen || !isCheckable || this.#written.has(path) || kindOf(path) !== "file") return false;
    const labels = new Set(this.#properties.map(labelOf));
    const { properties } = await inspect(model, { workers });
    const others = properties.map(labelOf).filter((label) => !labels.has(label));
    const deadline = performance.now() + VERIFY_MS;
    for (const property of others) {
      const timeoutMs = Math.max(0, deadline - performance.now());
      const isValid = await verify(model, await readInput(path), {
        property,
        workers,
        timeoutMs,
      }).then(
        ({ valid }) => valid,
        (error: unknown) => error instanceof KstepError && error.code === "timeout",
      );
      if (isValid) return true;
    }
    return false;
  }

  /** The traces of properties that an edit has taken out of a design. */
  #orphansOf(whole: string): string[] {
    const { property, only } = this.session.flags;
    if (!("top" in this.result) || property || only) return [];
    const labels = new Set(this.#properties.map(labelOf));
    return readdirSync(dirname(whole)).flatMap((name) => {
      const stem = name.slice(0, name.length - extname(whole).length);
      const label = /\.([bj]\d+)$/.exec(stem)?.[1];
      const path = withInfix(whole, label);
      return label !== undefined && !labels.has(label) && basename(path) === name ? [path] : [];
    });
  }
}

/** A trace that is the start of another needs no waveform of its own. */
function shareTraces(properties: readonly PropertyResult[]): Map<PropertyResult, PropertyResult> {
  const traced = properties
    .filter((each): each is UnsafeProperty => each.verdict === "unsafe" && each.kind !== "justice")
    .sort((left, right) => lengthOf(right.trace) - lengthOf(left.trace));
  const hosts = new Map<PropertyResult, PropertyResult>();
  /** The hosts so far, by each of their rows and its step. */
  const byRow = new Map<string, UnsafeProperty[]>();
  for (const property of traced) {
    const { steps, cells } = property.trace;
    // The rows leave out the words of a large memory.
    const showsAll = ({ trace }: UnsafeProperty) =>
      steps.every((row, step) => row === trace.steps[step]) &&
      (cells ?? []).every(({ word, index, changes }) => {
        const same = trace.cells?.find((cell) => cell.word === word && cell.index === index);
        return changes.every((change, at) => same?.changes[at]?.join() === change.join());
      });
    const host = byRow.get(`${steps.length - 1} ${steps.at(-1)}`)?.find(showsAll);
    hosts.set(property, host ?? property);
    for (const [step, row] of host ? [] : steps.entries()) {
      const key = `${step} ${row}`;
      byRow.set(key, [...(byRow.get(key) ?? []), property]);
    }
  }
  return hosts;
}
