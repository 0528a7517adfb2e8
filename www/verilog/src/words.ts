/** A verdict as the list and the gutter put it. */
import type { UnknownReason } from "kstep";
import type { Statement } from "kstep/verilog";
import { baseName } from "../../src/common/files.js";
import { formatCount, plural } from "../../src/common/format.js";
import type { IconName } from "../../src/common/icon.js";
import type { Decided } from "./run.js";

export interface Look {
  tone: "safe" | "unsafe" | "unknown" | "running" | "neutral";
  icon: IconName;
  word: string;
}

/** Worst first: a line shows the first that it has. */
export const LOOKS = {
  error: { tone: "unsafe", icon: "warning", word: "error" },
  unsafe: { tone: "unsafe", icon: "cross", word: "fails" },
  unreachable: { tone: "unknown", icon: "cross", word: "unreachable" },
  unknown: { tone: "unknown", icon: "question", word: "unknown" },
  checking: { tone: "running", icon: "dots", word: "checking" },
  warning: { tone: "unknown", icon: "warning", word: "warning" },
  bounded: { tone: "neutral", icon: "check", word: "bounded" },
  safe: { tone: "safe", icon: "check", word: "proved" },
  reached: { tone: "safe", icon: "play", word: "reached" },
  assumed: { tone: "neutral", icon: "lock", word: "assumed" },
  skipped: { tone: "neutral", icon: "minus", word: "not checked" },
} as const satisfies Record<string, Look>;

export type LookName = keyof typeof LOOKS;

const ORDER = Object.keys(LOOKS);

export const rankOf = (look: LookName) => ORDER.indexOf(look);

/** `depth` is that of a task which asks only about so many steps. */
export function lookOf(property: Decided, depth = Infinity): LookName {
  if ("outcome" in property) return property.outcome;
  return property.verdict === "unknown" && property.safeDepth >= depth
    ? "bounded"
    : property.verdict;
}

export const placeOf = ({ source }: Statement) => `${baseName(source.file)}:${source.line}`;

export function titleOf({ name, instance, text }: Statement): string {
  const written = text.replace(/\s+/g, " ").replace(/ ?;$/, "");
  return name ?? (instance === undefined ? written : `${instance}: ${written}`);
}

const LIMITS: Partial<Record<UnknownReason, string>> = {
  timeout: "time ran out",
  unchecked: "time ran out",
  memory: "memory ran out",
  "max-depth": "the search ended",
};

export function describe(property: Decided): string {
  if (property.verdict === "safe") return "outcome" in property ? "in no run" : "in every run";
  if (property.verdict === "unknown") {
    const { reason, safeDepth } = property;
    if (reason === "vacuous") return "the assumptions end every run";
    const depth = safeDepth > 0 ? ` after ${plural(safeDepth, "step")}` : "";
    return (LIMITS[reason] ?? reason) + depth;
  }
  const { markedStep } = property;
  return markedStep === undefined ? "by waiting for ever" : `in step ${formatCount(markedStep)}`;
}
