/** Builds the automaton of a sequence, from its end to its start, in time linear in its bounds. */
import {
  localsAssigned,
  localsRead,
  MATCH,
  withoutDeadEnds,
  withoutImpossibleEdges,
  type Automaton,
  type Edge,
  type State,
} from "./automaton.js";
import { MAX_EDGES, MAX_STATES, Refusal, tooLarge } from "./refusal.js";
import { clockAt, invert, type Clock, type Range, type Sequence, type Test } from "./sequence.js";
import { earliestMatch } from "./subsets.js";

export function compile(sequence: Sequence): Automaton {
  return withoutImpossibleEdges(new Compiler().standalone(sequence));
}

/** Where one operand of a product is: in a state, or past its match. */
type Side = State | undefined;

class Compiler {
  private states = 0;
  private edges = 0;
  /** The operator with the largest bound among those being built, to blame for their size. */
  private culprit = { text: "The sequence", weight: 0 };
  private readonly tickTests = new Map<Clock, Test>();

  standalone(sequence: Sequence): Automaton {
    return withoutDeadEnds(this.state(clockAt("left", sequence), this.build(sequence, [MATCH])));
  }

  /** The edges of the sequence's first tick. At a match, one of the `exits` follows in that tick. */
  private build(sequence: Sequence, exits: Edge[]): Edge[] {
    switch (sequence.kind) {
      case "tick":
        return this.prefix(sequence.tests, exits);
      case "assign":
        return this.build(sequence.body, this.prefix(sequence.assignments, exits));
      case "or":
        return [...this.build(sequence.left, exits), ...this.build(sequence.right, exits)];
      case "delay":
        return this.blaming(describe("##", sequence.range), weightOf(sequence.range), () =>
          this.delay(sequence.left, sequence.range, sequence.right, exits),
        );
      case "repeat": {
        const { body, range } = sequence;
        return this.blaming(describe("*", range), weightOf(range), () =>
          this.repeat(body, body.canBeEmpty ? { ...range, min: 0 } : range, exits),
        );
      }
      case "and":
      case "intersect": {
        const { kind, left, right } = sequence;
        const [first, second] = [this.standalone(left), this.standalone(right)];
        requireIndependent(kind, first, second);
        const starts: [Side, Side][] = [[first.start, second.start]];
        if (kind === "and" && left.canBeEmpty) starts.push([undefined, second.start]);
        if (kind === "and" && right.canBeEmpty) starts.push([first.start, undefined]);
        const sizes = `${first.states.length} and ${second.states.length}`;
        return this.blaming(`\`${kind}\` of sequences with ${sizes} states`, Infinity, () =>
          this.product(first.start.clock, starts, kind === "and", exits),
        );
      }
      case "first_match":
        return sequence.canBeEmpty ? [] : this.firstMatch(this.standalone(sequence.body), exits);
    }
  }

  private delay(left: Sequence, { min, max }: Range, right: Sequence, exits: Edge[]): Edge[] {
    const [from, clock] = [clockAt("right", left), clockAt("left", right)];
    const first = this.build(right, exits);

    // Each distance from the end of `left` has a state, and under `$` the last one loops.
    const last = max === Infinity ? Math.max(min, 1) : max;
    let onward: Edge[] = [];
    let nearest: Edge[] = [];
    for (let distance = last; distance >= 1; distance--) {
      const state = this.state(clock, []);
      const isInRange = distance >= min;
      const entries = [{ label: [], to: state }, ...(isInRange && right.canBeEmpty ? exits : [])];
      const isLoop = max === Infinity && distance === last;
      nearest = state.edges = this.prefix(
        [],
        [...(isInRange ? first : []), ...(isLoop ? entries : onward)],
      );
      onward = entries;
    }
    const fused = min === 0 ? this.fuse(from, clock, first) : [];
    return [...this.build(left, [...fused, ...onward]), ...(left.canBeEmpty ? nearest : [])];
  }

  /** After `##0`, another clock ticks in the same step or is waited for. */
  private fuse(from: Clock, clock: Clock, first: Edge[]): Edge[] {
    if (from === clock) return first;
    const ticks = this.tickTest(clock);
    const waiting = { label: [invert(ticks)], to: this.state(clock, first) };
    return [...this.prefix([ticks], first), waiting];
  }

  /** One round or more, and none of them empty. */
  private repeat(body: Sequence, { min, max }: Range, exits: Edge[]): Edge[] {
    if (max === 0) return [];
    const clock = clockAt("left", body);
    const last = max === Infinity ? Math.max(min, 1) : max;
    let edges: Edge[];
    if (max === Infinity) {
      const loop = this.state(clock, []);
      edges = loop.edges = this.build(body, [...exits, { label: [], to: loop }]);
    } else edges = this.build(body, exits);
    for (let round = last - 1; round >= 1; round--) {
      const again = { label: [], to: this.state(clock, edges) };
      edges = this.build(body, round >= min ? [...exits, again] : [again]);
    }
    return edges;
  }

  private firstMatch(body: Automaton, exits: Edge[]): Edge[] {
    const construct = `\`first_match\` of a sequence with ${body.states.length} states`;
    const assigned = localsAssigned(body);
    const tested = body.states
      .flatMap(({ edges }) => edges.flatMap(({ label }) => label))
      .flatMap((item) => ("atom" in item ? item.atom.reads : []))
      .find((local) => assigned.has(local));
    if (tested) {
      throw new Refusal(
        `kstep does not support a \`first_match\` that both assigns and tests the local variable ${tested.name}.`,
      );
    }
    const earliest = earliestMatch(body, MAX_STATES);
    if (!earliest) throw tooLarge(construct);
    // The subsets know when the first match is, and the body's own threads know the values.
    const threads = assigned.size > 0 ? body.start : undefined;
    return this.blaming(construct, Infinity, () =>
      this.product(body.start.clock, [[earliest.start, threads]], !threads, exits),
    );
  }

  /** Runs two automata side by side. If `mayEndApart`, one that has matched waits for the other. */
  private product(clock: Clock, starts: [Side, Side][], mayEndApart: boolean, exits: Edge[]) {
    const pairs = new Map<Side, Map<Side, State>>();
    const open: [Side, Side, State][] = [];
    const stateFor = (left: Side, right: Side): State => {
      const row = pairs.get(left) ?? new Map<Side, State>();
      let state = row.get(right);
      if (!state) {
        state = this.state(clock, []);
        pairs.set(left, row.set(right, state));
        open.push([left, right, state]);
      }
      return state;
    };
    const entries = starts.map(([left, right]) => stateFor(left, right));
    for (const [left, right, { edges }] of open) {
      for (const first of left?.edges ?? [MATCH]) {
        for (const second of right?.edges ?? [MATCH]) {
          const label = [...new Set([...first.label, ...second.label])];
          if (!first.to && !second.to) edges.push(...this.prefix(label, exits));
          else if (mayEndApart || (first.to && second.to))
            edges.push(...this.prefix(label, [{ label: [], to: stateFor(first.to, second.to) }]));
        }
      }
    }
    return entries.flatMap(({ edges }) => edges);
  }

  private prefix(label: Edge["label"], edges: Edge[]): Edge[] {
    this.edges += edges.length;
    if (this.edges > MAX_EDGES) throw tooLarge(this.culprit.text);
    return edges.map((edge) => ({ label: [...label, ...edge.label], to: edge.to }));
  }

  private state(clock: Clock, edges: Edge[]): State {
    if (++this.states > MAX_STATES) throw tooLarge(this.culprit.text);
    return { clock, edges };
  }

  private tickTest(clock: Clock): Test {
    const test = this.tickTests.get(clock) ?? {
      atom: { reads: [], evaluate: () => clock.tick },
      isNegated: false,
    };
    this.tickTests.set(clock, test);
    return test;
  }

  private blaming(text: string, weight: number, build: () => Edge[]): Edge[] {
    const outer = this.culprit;
    if (weight > outer.weight) this.culprit = { text, weight };
    const edges = build();
    this.culprit = outer;
    return edges;
  }
}

function requireIndependent(operator: string, first: Automaton, second: Automaton): void {
  const sharedWith = (writer: Automaton, other: Automaton) => {
    const used = new Set([...localsRead(other), ...localsAssigned(other)]);
    return [...localsAssigned(writer)].find((local) => used.has(local));
  };
  const local = sharedWith(first, second) ?? sharedWith(second, first);
  if (local) {
    throw new Refusal(
      `kstep does not support the local variable ${local.name}, which one operand of \`${operator}\` assigns and the other uses.`,
    );
  }
}

function weightOf({ min, max }: Range): number {
  return max === Infinity ? min : max;
}

function describe(operator: "##" | "*", { min, max }: Range): string {
  const bounds = min === max ? `${min}` : `${min}:${max === Infinity ? "$" : max}`;
  return operator === "*" ? `The repetition [*${bounds}]` : `The delay ##[${bounds}]`;
}
