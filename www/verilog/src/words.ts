/** A verdict as the list and the gutter put it. */
import type { UnknownReason } from "kstep";
import type { Statement } from "kstep/verilog";
import { formatCount, plural } from "../../src/common/format.js";
import type { IconName } from "../../src/common/icon.js";
import type { Decided } from "./run.js";

export interface Look {
  tone: "safe" | "unsafe" | "unknown" | "neutral";
  icon: IconName;
  word: string;
}

/** Worst first: a line shows the first that it has. */
export const LOOKS = {
  error: { tone: "unsafe", icon: "warning", word: "error" },
  unsafe: { tone: "unsafe", icon: "cross", word: "fails" },
  unreachable: { tone: "unknown", icon: "cross", word: "unreachable" },
  unknown: { tone: "unknown", icon: "question", word: "unknown" },
  warning: { tone: "unknown", icon: "warning", word: "warning" },
  safe: { tone: "safe", icon: "check", word: "proved" },
  reached: { tone: "safe", icon: "play", word: "reached" },
  assumed: { tone: "neutral", icon: "lock", word: "assumed" },
  skipped: { tone: "neutral", icon: "minus", word: "not checked" },
} as const satisfies Record<string, Look>;

export type LookName = keyof typeof LOOKS;

export function lookOf(property: Decided): LookName {
  return "outcome" in property ? property.outcome : property.verdict;
}

export function titleOf(statement: Statement | Decided, keyword = "assert"): string {
  const { name, instance } = statement;
  const word = "outcome" in statement ? "cover" : keyword;
  return name ?? (instance === undefined ? word : `${word} in ${instance}`);
}

const LIMITS: Partial<Record<UnknownReason, string>> = {
  timeout: "time ran out",
  memory: "memory ran out",
};

export function describe(property: Decided): string {
  if (property.verdict === "safe") return "outcome" in property ? "in no run" : "in every run";
  if (property.verdict === "unknown") {
    const { reason, safeDepth } = property;
    return (
      (LIMITS[reason] ?? reason) + (safeDepth > 0 ? ` after ${plural(safeDepth, "step")}` : "")
    );
  }
  const { markedStep } = property;
  return markedStep === undefined ? "by waiting for ever" : `in step ${formatCount(markedStep)}`;
}
