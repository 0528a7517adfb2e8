/** Results and errors in words, and as exit statuses. */
import { KstepError } from "../error.js";
import { messageOf, plural, REASONS } from "../message.js";
import type { PropertyResult, Result, Verdict } from "../result.js";
import { labelOf } from "../selection.js";
import { partsOf } from "../shared/proofs.js";
import { lengthOf } from "../shared/traces.js";
import type { CoverResult, VerilogWarning } from "../verilog/types.js";
import { UsageError } from "./usage-error.js";

export const EXIT_STATUS = {
  safe: 0,
  unsafe: 10,
  unreachable: 20,
  unknown: 30,
  badInput: 2,
  fault: 1,
  interrupted: 130,
} as const;

const MAX_LEMMAS = 5;

/** The last line, which starts with the verdict. */
export function summarize({ verdict, properties, stats }: Result): string {
  const counts = tally(properties.map((property) => property.verdict));
  const total = properties.length > 1 ? `${verdict}: ${counts}` : verdict;
  return `${total} (${describeEffort(stats)})`;
}

export function describeEffort({ elapsedMs, queries }: Result["stats"]): string {
  return `${(elapsedMs / 1000).toFixed(2)} s, ${plural(queries, "query", "queries")}`;
}

export function tally(verdicts: readonly (Verdict | CoverResult["outcome"] | "error")[]): string {
  return (["safe", "unsafe", "reached", "unreachable", "unknown", "error"] as const)
    .map((verdict) => ({ verdict, count: verdicts.filter((each) => each === verdict).length }))
    .filter(({ count }) => count > 0)
    .map(({ verdict, count }) => `${count} ${verdict}`)
    .join(", ");
}

export function describeProperty(property: PropertyResult): string {
  const name = property.name === undefined ? "" : ` ${property.name}`;
  return `${labelOf(property)}${name}: ${property.verdict}, ${describeEvidence(property)}`;
}

export function describeEvidence(property: PropertyResult, markedStep?: number): string {
  switch (property.verdict) {
    case "safe": {
      const { depth, liveness, uninterpreted } = property.proof;
      if (liveness) return `proved by ${property.engine} with ${liveness.method}`;
      if (uninterpreted)
        return `proved by ${property.engine} with ${plural(uninterpreted.lemmas.length, "lemma")} on terms`;
      const clauses = partsOf([property]).reduce((total, part) => total + part.clauses.length, 0);
      const over = depth > 1 ? ` over ${depth} steps` : "";
      return `proved by ${property.engine} with ${plural(clauses, "clause")}${over}`;
    }
    case "unsafe": {
      const { trace } = property;
      if (trace.loopStart !== undefined) {
        return `fails on a loop from step ${lengthOf(trace) - 1} back to step ${trace.loopStart}, found by ${property.engine}`;
      }
      return `fails in step ${markedStep ?? lengthOf(trace) - 1}${trace.shortest ? " and no sooner" : ""}, found by ${property.engine}`;
    }
    case "unknown": {
      const { reason, safeDepth, inductionPath } = property;
      const cleared = safeDepth > 0 ? `; no failure before step ${safeDepth}` : "";
      const [broken] = inductionPath?.breaks?.includes(property.index)
        ? []
        : (inductionPath?.breaks ?? []);
      return (
        REASONS[reason] + cleared + (broken === undefined ? "" : `; induction fails on b${broken}`)
      );
    }
  }
}

/** For a proof on terms, what it has shown and its first lemmas. */
export function describeTerms(property: PropertyResult): string[] {
  const terms = property.verdict === "safe" && property.proof.uninterpreted;
  if (!terms) return [];
  const shown = terms.lemmas.slice(0, MAX_LEMMAS).map((lemma) => `  ${lemma}`);
  const more = terms.lemmas.length - shown.length;
  const rest = more > 0 ? [`  and ${more} more, which --json lists`] : [];
  return [terms.sentence, ...shown, ...rest].map((line) => `    ${line}`);
}

export function statusOf(error: unknown): number {
  const isOurs = error instanceof KstepError && ["internal", "load-failed"].includes(error.code);
  const isTheirs = error instanceof UsageError || (error instanceof KstepError && !isOurs);
  return isTheirs ? EXIT_STATUS.badInput : EXIT_STATUS.fault;
}

export function describePlace({ file, line = 1, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

interface Place {
  file?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
}

export function describeWarning({ message, source }: VerilogWarning): string {
  return `${source ? `${source.file}:${source.line}: ` : ""}warning: ${message}`;
}

/** A line for each diagnostic, and for each line of advice. */
export function describeError(error: unknown): string[] {
  if (!(error instanceof KstepError)) return [messageOf(error)];
  const { diagnostics = [], message, file, line, offset } = error;
  // Advice about Verilog has several lines, each indented.
  const split = (text: string) => text.split(/\n(?= )/);
  if (diagnostics.length > 0) {
    return diagnostics.flatMap((each) => {
      const place = each.file === undefined ? "" : `${describePlace(each)}: `;
      return split(`${place}${each.severity}: ${each.message}`);
    });
  }
  if (file !== undefined) return split(`${describePlace(error)}: ${message}`);
  const place = line === undefined ? offset !== undefined && `byte ${offset}` : `line ${line}`;
  return split(place && !message.toLowerCase().includes(place) ? `${message} (${place})` : message);
}

/** From the worst. A run of several parts gets the worst of their statuses. */
const RANKING = ["fault", "badInput", "unsafe", "unknown", "unreachable"] as const;

export function worstStatus(statuses: readonly number[]): number {
  const worst = RANKING.find((name) => statuses.includes(EXIT_STATUS[name]));
  return EXIT_STATUS[worst ?? "safe"];
}
