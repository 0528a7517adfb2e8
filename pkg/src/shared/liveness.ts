/** The proof of a justice property, which a result keeps as the core wrote it. */
import type { Proof } from "../result.js";
import type { WireLiveness } from "../wire.js";

const isCount = (value: unknown): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 32;
const listOf = (isItem: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(isItem);
const isNumbers = listOf(isCount);
const isGates = listOf((gate) => isNumbers(gate) && (gate as number[]).length === 2);

const FIELDS: Record<keyof WireLiveness, (value: unknown) => boolean> = {
  method: (value) => value === "k-liveness" || value === "liveness-to-safety" || value === "rlive",
  rounds: isCount,
  rank: isNumbers,
  rankGates: isGates,
  shoals: isNumbers,
  shoalGates: isGates,
  copiedLatches: isNumbers,
  gates: isGates,
  clauses: listOf(isNumbers),
  depth: isCount,
  exceptInitial: (value) => typeof value === "boolean",
};

/** Nothing unless it is whole. */
export function livenessOf(proof: Proof): WireLiveness | undefined {
  const stored: Record<string, unknown> = { ...proof.liveness };
  const isWhole = Object.entries(FIELDS).every(([key, isValid]) => isValid(stored[key]));
  return isWhole ? (stored as WireLiveness) : undefined;
}
