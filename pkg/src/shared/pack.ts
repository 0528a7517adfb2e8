/** A result for storage, in which what several properties share stands once. */
import { KstepError } from "../error.js";
import type { Proof, PropertyResult, Result, Trace } from "../result.js";
import type { PackedTrace, WireProof } from "../wire.js";
import { without } from "./lazy.js";
import { closureOf, type Part, proofOf, sharedProofOf } from "./proofs.js";
import { sharedTraceOf, traceOf, widthsOf } from "./traces.js";

/** Plain data for `JSON.stringify`. Read its evidence through `unpackResult`. */
export interface PackedResult extends Omit<Result, "version" | "properties"> {
  version: 2;
  properties: Pick<PropertyResult, "kind" | "index" | "name" | "verdict">[];
}

type Reference<T, Key extends keyof T> = Omit<T, Key> & { shared: number; length?: number };
type StoredTrace = Trace | Reference<Trace, "steps" | "dontCare" | "cells">;
type StoredProof = Proof | Reference<Proof, "clauses" | "properties" | "gates">;

interface Stored extends PackedResult {
  properties: (PackedResult["properties"][number] & {
    trace?: StoredTrace;
    inductionPath?: StoredTrace;
    proof?: StoredProof;
  })[];
  traces: PackedTrace[];
  proofs: (WireProof & { leansOn: number[] })[];
}

/** It can share only the traces and proofs that have not been read, so pack a result first. */
export function packResult(result: Result): PackedResult {
  const runs = new Map<PackedTrace, number>();
  const packTrace = (trace: Trace): StoredTrace => {
    const { run, length = 0 } = sharedTraceOf(trace) ?? {};
    if (!run) return trace;
    const shared = runs.get(run) ?? runs.size;
    runs.set(run, shared);
    return { ...without(trace, ["steps", "dontCare", "cells"]), shared, length };
  };
  const parts = closureOf(
    result.properties.flatMap((each) => ("proof" in each && sharedProofOf(each.proof)) || []),
  );
  const places = new Map<Part | undefined, number>(parts.map((part, place) => [part, place]));
  const packProof = (proof: Proof): StoredProof => {
    const shared = places.get(sharedProofOf(proof));
    return shared === undefined
      ? proof
      : { ...without(proof, ["clauses", "properties", "gates"]), shared };
  };
  const properties = result.properties.map((each) => ({
    ...each,
    ...("proof" in each && { proof: packProof(each.proof) }),
    ...("trace" in each && { trace: packTrace(each.trace) }),
    ...("inductionPath" in each &&
      each.inductionPath && { inductionPath: packTrace(each.inductionPath) }),
  }));
  const proofs = parts.map((part) => ({
    ...part,
    leansOn: part.leansOn.flatMap((given) => places.get(given) ?? []),
  }));
  const stored: Stored = { ...result, version: 2, properties, traces: [...runs.keys()], proofs };
  return stored;
}

/** A result that is not packed comes back as it is. */
export function unpackResult(packed: PackedResult | Result): Result {
  try {
    return packed.version === 1 ? packed : unpack(packed as Stored);
  } catch (cause) {
    throw new KstepError("bad-option", "This is not a whole packed result of version 2.", {
      cause,
    });
  }
}

function unpack({ version, traces, proofs, ...result }: Stored): Result {
  const at = <T>(list: T[], place: number): T => {
    const item = list[place];
    if (item === undefined) throw new RangeError(`It refers to a missing entry, ${place}.`);
    return item;
  };
  if ((version as number) !== 2) throw new RangeError(`Its version is ${version}.`);
  const rows = traces.flatMap(({ steps, matters }) => [...steps, ...matters]);
  if (!rows.every((row) => /^\^?[\d ]*$/.test(row))) throw new RangeError("A trace is damaged.");
  const widths = widthsOf(result.signals);
  const unpackTrace = (stored: StoredTrace): Trace => {
    if (!("shared" in stored)) return stored;
    const { shared, length = 0, ...rest } = stored;
    const run = at(traces, shared);
    for (const rows of [run.steps, run.matters]) at(rows, length - 1);
    return traceOf({ run, length }, widths, rest);
  };
  const parts: Part[] = [];
  for (const proof of proofs) {
    parts.push({ ...proof, leansOn: proof.leansOn.map((place) => at(parts, place)) });
  }
  const joined: Proof[] = [];
  const unpackProof = (stored: StoredProof): Proof => {
    if (!("shared" in stored)) return stored;
    const { shared, ...rest } = stored;
    return (joined[shared] ??= Object.assign(proofOf(at(parts, shared)), rest));
  };
  const properties = result.properties.map(({ proof, trace, inductionPath, ...rest }) => ({
    ...rest,
    ...(proof && { proof: unpackProof(proof) }),
    ...(trace && { trace: unpackTrace(trace) }),
    ...(inductionPath && { inductionPath: unpackTrace(inductionPath) }),
  }));
  return { version: 1, ...result, properties: properties as PropertyResult[] };
}
