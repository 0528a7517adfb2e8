import type { UnknownReason } from "./result.js";

/** The text of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** Why a property is unknown, in words. */
export const REASONS: Record<UnknownReason, string> = {
  timeout: "time ran out",
  memory: "memory ran out",
  "max-depth": "the depth limit was reached",
  "max-queries": "the query limit was reached",
  unchecked: "time ran out while its proof was being checked",
  stopped: "the check was stopped",
  unsupported: "this engine cannot decide justice properties",
  vacuous: "it holds only because the assumptions end every run",
};
