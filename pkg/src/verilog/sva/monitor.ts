/** The monitor of one concurrent assertion, assumption or cover. */
import type { Logic } from "../netlist/logic.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { Circuit } from "./circuit.js";
import { canFinish, lingering } from "./endings.js";
import { liveAtStart } from "./locals.js";
import { leadingClock, type Lowered } from "./lower-property.js";
import { Obligations } from "./obligations.js";
import { and, HOLDS, matches, not, type Property } from "./property.js";
import { Refusal } from "./refusal.js";
import { clockAt, type Clock, type Sequence } from "./sequence.js";
import { BEGINNING, type Fork } from "./trail.js";
import { Witness } from "./witness.js";

export interface Attempts {
  /** The steps that ask for an attempt. It begins at the first tick of its clock from there on. */
  asked: Bit;
  /** A clock that ticks in each of those steps. */
  aligned: Clock | undefined;
  /** Cancels each attempt that is open. */
  disabled: Bit;
}

/** A search for one attempt that fails, or for a cover one that succeeds. */
export interface Search {
  found: Bit;
  /** The bits that `forks` read, and then `found`. */
  word: Bit[];
  forks: Fork[];
  /** The fork of the thread that is found. */
  end: number;
}

export interface Failure {
  /** `found` holds in a step that decides it. Absent if no finite run can. */
  finite: Search | undefined;
  /** `found` holds again and again. Absent if a finite run always shows it. */
  endless: (Search & { needsStoppedClock: boolean }) | undefined;
}

export class Monitor {
  private readonly circuit: Circuit;
  private readonly property: Lowered;
  private readonly clock: Clock;
  private readonly begins: Bit;
  private readonly disabled: Bit;

  constructor(logic: Logic, property: Lowered, { asked, aligned, disabled }: Attempts) {
    const [unassigned] = liveAtStart(property.holds);
    if (unassigned)
      throw new Refusal(`The local variable ${unassigned.name} may be read before it is assigned.`);
    this.circuit = new Circuit(logic);
    this.property = property;
    this.clock = leadingClock(property.holds);
    this.begins = aligned === this.clock ? asked : this.atNextTick(asked);
    this.disabled = disabled;
  }

  /** Whether free inputs make choices in what has been built so far. */
  get hasPicks(): boolean {
    return this.circuit.hasPicks;
  }

  failure(): Failure {
    const goal = this.undisabled(not(this.property.holds));
    const lingers = lingering(goal, this.clock);
    const needsStoppedClock = lingers === "if-clock-stops";
    const isLivenessAlone = lingers !== "never" && !needsStoppedClock && !canFinish(goal);
    return {
      finite: isLivenessAlone ? undefined : this.search(goal, "finite"),
      endless:
        lingers === "never" ? undefined : { ...this.search(goal, "endless"), needsStoppedClock },
    };
  }

  /** A success that is not vacuous. */
  success(): Search {
    const goal = this.undisabled(and(this.property.holds, this.property.matters));
    if (lingering(goal, this.clock) === "by-looping") {
      throw new Refusal(
        "kstep does not support a cover that can be met by waiting for ever, as `always`, `until`, `weak` or an unbounded antecedent can. Cover a sequence, or use the strong form.",
      );
    }
    return this.search(goal, "finite");
  }

  /** Whether an attempt has just turned out not to be vacuous. */
  enabled(): Bit {
    return this.search(this.undisabled(this.property.matters), "finite").found;
  }

  /** What makes every attempt succeed: a condition for each step, and one that must recur. */
  demand(): { constraint: Bit; fairness: Bit; needsStoppedClock: boolean } {
    const { circuit, clock } = this;
    const { logic } = circuit;
    const failure = this.undisabled(not(this.property.holds));
    const obligations = new Obligations(circuit);
    const start = { bit: this.begins, aligned: clock, isOnce: false };
    obligations.impose(not(failure), { ...start, values: new Map(), varying: new Set() });
    const lingers = lingering(failure, clock);
    return {
      constraint: logic.not(logic.or(...obligations.violations)),
      fairness: lingers === "never" ? ONE : circuit.allRecur(obligations.fairness),
      needsStoppedClock: lingers === "if-clock-stops",
    };
  }

  private atNextTick(asked: Bit): Bit {
    const { circuit, clock } = this;
    const waiting = circuit.flag("asked");
    const isOpen = circuit.logic.or(asked, waiting.bit);
    waiting.feed(circuit.without(isOpen, clock.tick));
    return circuit.logic.and(isOpen, clock.tick);
  }

  /** The property holds before its attempt is disabled. */
  private undisabled(body: Property): Property {
    return this.disabled === ZERO ? body : { kind: "reject", condition: this.disabled, body };
  }

  private search(goal: Property, run: "finite" | "endless"): Search {
    const witness = new Witness(this.circuit, run);
    const { bit, fork } = witness.find(goal, { bit: this.begins, fork: BEGINNING }, this.clock);
    return { found: bit, word: [...witness.word.keys(), bit], forks: witness.forks, end: fork };
  }
}

/** Whether a match of a sequence without local variables ends in this step, from any start. */
export function triggered(logic: Logic, sequence: Sequence): Bit {
  const property = { holds: matches("some", "strong", sequence, HOLDS), matters: HOLDS };
  const aligned = clockAt("left", sequence);
  return new Monitor(logic, property, { asked: aligned.tick, aligned, disabled: ZERO }).success()
    .found;
}
