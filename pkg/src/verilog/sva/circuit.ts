/** The logic of one assertion's monitor, with a limit on its size. */
import type { Logic } from "../netlist/logic.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { edgesOf, localsAssigned, type Edge } from "./automaton.js";
import { remembered, type Property } from "./property.js";
import { MAX_EDGES, tooLarge } from "./refusal.js";
import type { Clock, Local, Values } from "./sequence.js";

export interface Flag {
  bit: Bit;
  feed(next: Bit): void;
}

export class Circuit {
  readonly logic: Logic;
  hasPicks = false;
  private size = 0;

  constructor(logic: Logic) {
    this.logic = logic;
  }

  /** A register that starts as 0, and moves in every step. */
  flag(role: string): Flag {
    const register = this.logic.state(role, [ZERO]);
    return { bit: register.value[0] ?? ZERO, feed: (next) => register.feed([next]) };
  }

  register({ name, width }: Local): ReturnType<Logic["state"]> {
    return this.logic.state(`local_${name}`, new Array<Bit>(width).fill(ZERO));
  }

  /** A choice that the search for a run makes. */
  pick(): Bit {
    this.hasPicks = true;
    return this.logic.free(1, "pick")[0] ?? ZERO;
  }

  without(bit: Bit, excluded: Bit): Bit {
    return this.logic.and(bit, this.logic.not(excluded));
  }

  /** Holds again and again exactly if each of the conditions does. */
  allRecur(conditions: Bit[]): Bit {
    const { logic } = this;
    const open = [...new Set(conditions)].filter((condition) => condition !== ONE);
    if (open.length <= 1) return open[0] ?? ONE;
    const rounds = open.map((condition) => {
      const flag = this.flag("seen");
      return { flag, seen: logic.or(flag.bit, condition) };
    });
    const complete = logic.and(...rounds.map(({ seen }) => seen));
    for (const { flag, seen } of rounds) flag.feed(this.without(seen, complete));
    return complete;
  }

  /** Whether a thread with these values can take the edge at a tick, and its values afterwards. */
  follow({ label }: Edge, before: Values): { passes: Bit; values: Values } {
    const { logic } = this;
    this.grow();
    let [passes, values]: [Bit, Values] = [ONE, before];
    for (const item of label) {
      if ("target" in item) values = new Map(values).set(item.target, item.evaluate(values));
      else {
        const holds = item.atom.evaluate(values);
        passes = item.isNegated ? this.without(passes, holds) : logic.and(passes, holds);
      }
    }
    return { passes, values };
  }

  /** Whether a property holds, if a tick of `aligned` in which it starts always decides that. */
  atOnce(property: Property, aligned: Clock | undefined, values: Values): Bit | undefined {
    if (!isImmediate(property, aligned)) return undefined;
    const { logic } = this;
    const truth = remembered((part): Bit => {
      if (part.kind === "constant") return part.holds ? ONE : ZERO;
      if ("automaton" in part) {
        const edges = edgesOf(part.automaton).map((edge) => this.follow(edge, values).passes);
        const [isMatch, then] = [logic.or(...edges), truth(part.then)];
        return part.kind === "some" ? logic.and(isMatch, then) : logic.or(logic.not(isMatch), then);
      }
      if (part.kind === "and") return logic.and(truth(part.left), truth(part.right));
      return part.kind === "or" ? logic.or(truth(part.left), truth(part.right)) : ZERO;
    });
    return truth(property);
  }

  grow(): void {
    if (++this.size > 4 * MAX_EDGES) throw tooLarge("The property");
  }
}

function isImmediate(property: Property, aligned: Clock | undefined): boolean {
  const clock = decidingClock(property);
  return clock === "any" || clock === aligned;
}

/** The clock whose one tick decides the property. */
const decidingClock = remembered((property): Clock | "any" | "none" => {
  if (property.kind === "constant") return "any";
  if ("automaton" in property) {
    const { automaton, then } = property;
    const isOneTick = automaton.states.length === 1 && localsAssigned(automaton).size === 0;
    return isOneTick && isImmediate(then, automaton.start.clock) ? automaton.start.clock : "none";
  }
  if (property.kind !== "and" && property.kind !== "or") return "none";
  const [left, right] = [decidingClock(property.left), decidingClock(property.right)];
  if (left === "any") return right;
  return right === "any" || right === left ? left : "none";
});
