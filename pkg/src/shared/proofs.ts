/** Proofs lean on each other. Each part is kept once, and they are joined only when read. */
import type { Proof, SafeProperty } from "../result.js";
import type { WireProof } from "../wire.js";
import { withLazy } from "./lazy.js";

/** A proof with no more clauses and properties than this is plain data from the start. */
const SMALL = 256;

export interface Part extends WireProof {
  leansOn: Part[];
}

const unread = new WeakMap<object, Part>();

/** The parts with all that they lean on, each after those. */
export function closureOf(parts: Iterable<Part>): Part[] {
  const [entered, closure] = [new Set<Part>(), new Set<Part>()];
  const pending = [...parts].reverse();
  for (let part = pending.at(-1); part; part = pending.at(-1)) {
    if (entered.has(part)) {
      closure.add(part);
      pending.pop();
    } else {
      entered.add(part);
      for (const given of part.leansOn) if (!entered.has(given)) pending.push(given);
    }
  }
  return [...closure];
}

function onTerms({ uninterpreted, terms }: Part | Proof): Pick<Proof, "uninterpreted" | "terms"> {
  return uninterpreted ? { uninterpreted, terms } : {};
}

/** A proof that stands alone. */
export function proofOf(part: Part): Proof {
  const parts = closureOf([part]);
  const rest = {
    depth: parts.reduce((most, { depth }) => Math.max(most, depth), 1),
    exceptInitial: parts.some(({ exceptInitial }) => exceptInitial),
    ...(part.arrays && { arrays: part.arrays }),
    ...onTerms(part),
  };
  const count = (key: "clauses" | "properties" | "gates"): number =>
    parts.reduce((total, each) => total + each[key].length, 0);
  const [isJoint, hasGates] = [count("properties") > 1, count("gates") > 0];
  const read = () => ({
    clauses: closureOf([part]).flatMap(({ clauses }) => clauses),
    ...(isJoint && {
      properties: [...new Set(closureOf([part]).flatMap((each) => each.properties))],
    }),
    ...(hasGates && { gates: closureOf([part]).flatMap(({ gates }) => gates) }),
  });
  if (count("clauses") + count("properties") + count("gates") <= SMALL)
    return { ...read(), ...rest };
  const keys = (["clauses", "properties", "gates"] as const).filter(
    (_, at) => [true, isJoint, hasGates][at],
  );
  const proof: Proof = withLazy(rest, keys, () => {
    // From now on its owner may change it.
    unread.delete(proof);
    return read();
  });
  unread.set(proof, part);
  return proof;
}

/** Nothing once the proof has been joined. */
export function sharedProofOf(proof: object): Part | undefined {
  return unread.get(proof);
}

/** All parts of these properties' proofs, each once. */
export function partsOf(proved: readonly Pick<SafeProperty, "index" | "proof">[]): Part[] {
  const parts = new Map<Proof, Part>();
  for (const { index, proof } of proved) {
    if (parts.has(proof)) continue;
    const whole = (): Part => {
      const { clauses, properties = [index], gates = [], depth, exceptInitial } = proof;
      const arrays = proof.arrays as WireProof["arrays"];
      return {
        clauses,
        properties,
        gates,
        depth,
        exceptInitial,
        leansOn: [],
        ...(arrays && { arrays }),
        ...onTerms(proof),
      };
    };
    parts.set(proof, sharedProofOf(proof) ?? whole());
  }
  return closureOf(parts.values());
}
