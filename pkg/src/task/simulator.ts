/** Simulates 32 runs of a circuit at once. A value has one bit for each run, its lane. */
import type { Inspection } from "../options.js";

export const LANES = 32;

/** For each step, a value for each input and each latch. Only step 0's latches are read. */
export type Stimulus = Int32Array[];

/** A literal that must hold in a step. */
export interface Goal {
  literal: number;
  step: number;
}

export class Simulator {
  readonly inputCount: number;
  /** The columns of the latches that may start with either value. */
  readonly freeLatches = new Set<number>();
  readonly #inputs: number[];
  readonly #constraints: number[];
  readonly #latches: NonNullable<Inspection["circuit"]>["latches"];
  readonly #gates: Int32Array;
  readonly #values: Int32Array;

  constructor({ signals, circuit = { latches: [], gates: [] } }: Inspection) {
    const literalsOf = (wanted: string) =>
      signals.filter(({ kind }) => kind === wanted).map(({ literal }) => literal);
    this.#inputs = literalsOf("input");
    this.#constraints = literalsOf("constraint");
    this.#latches = circuit.latches;
    this.#gates = Int32Array.from(circuit.gates.flat());
    this.inputCount = this.#inputs.length;
    for (const [at, [literal, , reset]] of circuit.latches.entries())
      if (reset === literal) this.freeLatches.add(this.inputCount + at);
    const inSignals = signals.reduce((most, { literal }) => Math.max(most, literal), 0);
    const highest = this.#gates.reduce((most, literal) => Math.max(most, literal), inSignals);
    this.#values = new Int32Array((highest >> 1) + 1);
  }

  get columnCount(): number {
    return this.inputCount + this.#latches.length;
  }

  /** About how many operations a step takes. */
  get size(): number {
    return this.#values.length;
  }

  /** For each goal, the lanes in which it holds, with the constraints holding up to its step. */
  run(stimulus: Stimulus, goals: readonly Goal[]): number[] {
    const reached = goals.map(() => 0);
    let allowed = -1;
    for (const [step, row] of stimulus.entries()) {
      const state = this.#latches.map(([, next], at) =>
        step === 0 ? (row[this.inputCount + at] ?? 0) : this.#read(next),
      );
      this.#latches.forEach(([literal], at) => (this.#values[literal >> 1] = state[at] ?? 0));
      this.#inputs.forEach((literal, at) => (this.#values[literal >> 1] = row[at] ?? 0));
      this.#evaluate();
      if (step === 0) {
        // A reset may read inputs and other latches, and so no longer fit the value that is given.
        for (const [literal, , reset] of this.#latches)
          allowed &= ~(this.#read(literal) ^ this.#read(reset));
      }
      for (const literal of this.#constraints) allowed &= this.#read(literal);
      if (allowed === 0) break;
      goals.forEach((goal, at) => {
        if (goal.step === step) reached[at] = allowed & this.#read(goal.literal);
      });
    }
    return reached;
  }

  #read(literal: number): number {
    return (this.#values[literal >> 1] ?? 0) ^ -(literal & 1);
  }

  #evaluate(): void {
    const gates = this.#gates;
    for (let at = 0; at < gates.length; at += 3) {
      const value = this.#read(gates[at + 1] ?? 0) & this.#read(gates[at + 2] ?? 0);
      this.#values[(gates[at] ?? 0) >> 1] = value;
    }
  }
}
