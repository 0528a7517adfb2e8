/**
 * An interpreter of the formal semantics in Annex F of IEEE 1800, which shares nothing with the
 * monitors. It takes the trees of generate.js, rewrites derived operators and clocks as the annex
 * does, and evaluates what is left on words that end in a loop.
 *
 * It departs from the annex in one way: the letter TOP is a tick of every clock, and never also a
 * step without one. Otherwise clocked sequences of unequal lengths could still intersect.
 */
import { assignedIn, evaluate } from "./expressions.js";

/** TOP satisfies every Boolean, and BOTTOM none. Other letters are objects from names to bits. */
const TOP = "top";
const BOTTOM = "bottom";

export class Word {
  /** Matches are followed for `horizon` letters, which must be ample for so short a loop. */
  constructor(letters, loopStart, horizon) {
    Object.assign(this, { letters, loopStart, horizon, known: new Map(), variants: new Map() });
  }

  fold(at) {
    const { letters, loopStart } = this;
    return at < letters.length ? at : loopStart + ((at - loopStart) % (letters.length - loopStart));
  }

  at(position) {
    return this.letters[this.fold(position)];
  }

  get isCut() {
    return typeof this.letters.at(-1) === "string";
  }

  /** The first letters, and then one letter for ever. */
  cut(length, tail) {
    return remember(this.variants, `${length} ${tail}`, () => {
      const head = Array.from({ length }, (_, at) => this.at(at));
      return new Word([...head, tail], length, this.horizon);
    });
  }

  /** With TOP and BOTTOM swapped. */
  get dual() {
    if (!this.isCut) return this;
    return remember(this.variants, "dual", () => {
      const swap = (letter) => (letter === TOP ? BOTTOM : letter === BOTTOM ? TOP : letter);
      const dual = new Word(this.letters.map(swap), this.loopStart, this.horizon);
      dual.variants.set("dual", this);
      return dual;
    });
  }

  recall(node, at, locals, compute) {
    const own = remember(this.known, node, () => new Map());
    return remember(own, this.fold(at) * LOCAL_STATES + locals, compute);
  }
}

function remember(map, key, compute) {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key);
}

/** The local variables v and w are the two bits of a number. */
const LOCAL_BITS = { v: 1, w: 2 };
const LOCAL_STATES = 4;

function valueOf(expression, letter, locals) {
  return evaluate(expression, (name) =>
    name in LOCAL_BITS ? Number((locals & LOCAL_BITS[name]) !== 0) : letter[name],
  );
}

function satisfies(letter, expression, locals) {
  return letter === TOP || (letter !== BOTTOM && valueOf(expression, letter, locals) === 1);
}

// Derived forms and clocks: F.3.4 and F.5.1.

const EMPTY = { is: "empty" };
const boolean = (test) => ({ is: "boolean", test });
const then = (...parts) => parts.reduce((left, right) => ({ is: "##1", left, right }));
const either = (...parts) => parts.reduce((left, right) => ({ is: "or", left, right }));
const intersect = (left, right) => ({ is: "intersect", left, right });
const star = (body) => either(EMPTY, { is: "plus", body });
const onTick = (test, clock) => (clock === 1 ? test : ["&&", clock, test]);

function clocked(test, clock, assignments) {
  const now = { ...boolean(onTick(test, clock)), assignments };
  return clock === 1 ? now : then(star({ is: "idle", clock }), now);
}

function times(body, min, max) {
  const exact = (count) => then(EMPTY, ...Array.from({ length: count }, () => body));
  if (max === Infinity) return then(exact(min), star(body));
  return either(...span(min, max).map(exact));
}

const span = (min, max) => new Array(max - min + 1).fill(min).map((first, at) => first + at);

function firstClock(node, clock) {
  if (node.op === "@") return firstClock(node.body, node.clock);
  return node.op === "##" && node.left ? firstClock(node.left, clock) : clock;
}

function lastClock(node, clock) {
  if (node.op === "@") return lastClock(node.body, node.clock);
  return node.op === "##" ? lastClock(node.right, clock) : clock;
}

function basicSequence(node, clock) {
  const { op, min, max } = node;
  const [left, right, body] = [node.left, node.right, node.body].map(
    (part) => part && op !== "@" && basicSequence(part, clock),
  );
  const any = clocked(1, clock);
  const gap = () => star(clocked(["!", node.test], clock));
  const goTo = () => times(then(gap(), clocked(node.test, clock)), min, max);
  switch (op) {
    case "boolean":
      return clocked(node.test, clock);
    case "@":
      return basicSequence(node.body, node.clock);
    case "##": {
      if (!left) return then(times(any, min, max), right);
      const apart = max > 0 ? [then(left, times(any, Math.max(min - 1, 0), max - 1), right)] : [];
      return either(...(min === 0 ? [{ is: "##0", left, right }] : []), ...apart);
    }
    case "[*":
      return times(body, min, max);
    case "[->":
      return goTo();
    case "[=":
      return then(goTo(), gap());
    case "or":
      return either(left, right);
    case "intersect":
      return { ...intersect(left, right), fromLeft: assignedIn(node.left) };
    case "and": {
      const fromLeft = assignedIn(node.left);
      return either(
        { ...intersect(then(left, star(any)), right), fromLeft },
        { ...intersect(left, then(right, star(any))), fromLeft },
      );
    }
    case "within":
      return {
        ...intersect(then(star(any), left, star(any)), right),
        fromLeft: assignedIn(node.left),
      };
    case "throughout":
      return intersect(star(clocked(node.test, clock)), body);
    case "first_match":
      return { is: "first_match", body };
    case "assign": {
      const right = clocked(1, lastClock(node.body, clock), node.assignments);
      return { is: "##0", left: body, right };
    }
  }
  throw new Error(`${op} is no sequence`);
}

const not = (body) => ({ is: "not", body });
const all = (...parts) => parts.reduce((left, right) => ({ is: "and", left, right }));
const implies = (antecedent, body) => ({ is: "|->", antecedent, body });
const weak = (sequence) => ({ is: "weak", sequence });
const now = (test) => weak(boolean(test));

/** `bare` is how a sequence is read that stands as a property: "weak" or "strong". */
function basicProperty(node, clock, bare) {
  const { op, min, max } = node;
  const basic = (part) => basicProperty(part, clock, bare);
  const ticks = now(clock);
  const until = (left, right) =>
    clock === 1
      ? { is: "until", left, right }
      : { is: "until", left: not(all(ticks, not(left))), right: all(ticks, right) };
  const atTick = (body) => ({ is: "until", left: now(["!", clock]), right: all(ticks, body) });
  const next = (body) =>
    clock === 1 ? { is: "next", body } : atTick({ is: "next", body: atTick(body) });
  const later = (count, body) =>
    count === 0 ? implies(clocked(1, clock), body) : next(later(count - 1, body));
  const always = (body) => until(body, weak(clocked(0, clock)));
  const eventually = (body) => not(always(not(body)));
  const alwaysIn = (body) =>
    max === Infinity
      ? later(min, always(body))
      : all(...span(min, max).map((count) => later(count, body)));
  const eventuallyIn = (body) => either(...span(min, max).map((count) => later(count, body)));
  const antecedent = () => {
    const sequence = basicSequence(node.antecedent, clock);
    return op.includes("=") ? then(sequence, clocked(1, firstClock(node.body, clock))) : sequence;
  };
  switch (op) {
    case "true":
      return { is: "true" };
    case "sequence":
    case "weak":
    case "strong":
      return { is: op === "sequence" ? bare : op, sequence: basicSequence(node.sequence, clock) };
    case "@":
      return basicProperty(node.body, node.clock, bare);
    case "not":
      return not(basic(node.body));
    case "and":
      return all(basic(node.left), basic(node.right));
    case "or":
      return either(basic(node.left), basic(node.right));
    case "implies":
      return either(not(basic(node.left)), basic(node.right));
    case "iff": {
      const [left, right] = [basic(node.left), basic(node.right)];
      return all(either(not(left), right), either(not(right), left));
    }
    case "|->":
    case "|=>":
      return implies(antecedent(), basic(node.body));
    case "#-#":
    case "#=#":
      return not(implies(antecedent(), not(basic(node.body))));
    case "if": {
      const test = clocked(node.test, clock);
      const taken = implies(test, basic(node.left));
      // The annex has `weak(b) or q`, which differs only where the clock has stopped.
      return node.right
        ? all(taken, implies(clocked(["!", node.test], clock), basic(node.right)))
        : taken;
    }
    case "nexttime":
      return later(min, basic(node.body));
    case "s_nexttime":
      return not(later(min, not(basic(node.body))));
    case "always":
      return alwaysIn(basic(node.body));
    case "s_eventually":
      return not(alwaysIn(not(basic(node.body))));
    case "eventually":
      return eventuallyIn(basic(node.body));
    case "s_always":
      return not(eventuallyIn(not(basic(node.body))));
    case "until":
    case "s_until":
    case "until_with":
    case "s_until_with": {
      const left = basic(node.left);
      const right = op.endsWith("with") ? all(left, basic(node.right)) : basic(node.right);
      return op.startsWith("s_") ? all(until(left, right), eventually(right)) : until(left, right);
    }
    case "accept_on":
    case "reject_on":
    case "sync_accept_on":
    case "sync_reject_on": {
      const test = op.startsWith("sync") ? onTick(node.test, clock) : node.test;
      return (op.includes("accept") ? accept : reject)(test, basic(node.body));
    }
  }
  throw new Error(`${op} is no property`);
}

const accept = (test, body) => ({ is: "accept", test, body });
const reject = (test, body) => not(accept(test, not(body)));

// Tight satisfaction: F.5.2 and F.5.5.

/** Each match from a position, as its length times LOCAL_STATES, plus the variables after it. */
function matchesOf(node, word, at, locals) {
  return word.recall(node, at, locals, () => [...new Set(findMatches(node, word, at, locals))]);
}

const lengthOf = (match) => Math.floor(match / LOCAL_STATES);
const localsOf = (match) => match % LOCAL_STATES;

function findMatches(node, word, at, locals) {
  const of = (part) => matchesOf(part, word, at, locals);
  const extend = (match, part, overlap) => {
    const offset = lengthOf(match) - overlap;
    if (offset < 0) return [];
    return matchesOf(part, word, at + offset, localsOf(match))
      .filter((rest) => lengthOf(rest) >= overlap && offset + lengthOf(rest) <= word.horizon)
      .map((rest) => offset * LOCAL_STATES + rest);
  };
  const letter = word.at(at);
  switch (node.is) {
    case "empty":
      return [locals];
    case "idle":
      return typeof letter === "object" && !letter[node.clock] ? [LOCAL_STATES + locals] : [];
    case "boolean":
      if (!satisfies(letter, node.test, locals)) return [];
      for (const [name, value] of letter === TOP ? [] : (node.assignments ?? []))
        locals = (locals & ~LOCAL_BITS[name]) | (valueOf(value, letter, locals) * LOCAL_BITS[name]);
      return [LOCAL_STATES + locals];
    case "##1":
    case "##0":
      return of(node.left).flatMap((match) => extend(match, node.right, node.is === "##0" ? 1 : 0));
    case "or":
      return [...of(node.left), ...of(node.right)];
    case "intersect": {
      const mask = (node.fromLeft ?? []).reduce((bits, name) => bits | LOCAL_BITS[name], 0);
      return of(node.left).flatMap((left) =>
        of(node.right)
          .filter((right) => lengthOf(left) === lengthOf(right))
          .map((right) => (right & ~mask) | (left & mask)),
      );
    }
    case "first_match": {
      const earliest = Math.min(...matchesOf(node.body, word.dual, at, locals).map(lengthOf));
      return of(node.body).filter((match) => lengthOf(match) <= earliest);
    }
    case "plus": {
      const found = new Set(of(node.body));
      for (const match of found)
        for (const longer of extend(match, node.body, 0)) found.add(longer);
      return found;
    }
  }
  throw new Error(`${node.is} is not basic`);
}

const properMatches = (...where) => matchesOf(...where).filter((match) => lengthOf(match) > 0);

// Neutral satisfaction: F.5.3.

function holds(node, word, position, locals) {
  const at = word.fold(position);
  return word.recall(node, at, locals, () => {
    const here = (part) => holds(part, word, at, locals);
    const rest = () => span(at, at + word.letters.length);
    switch (node.is) {
      case "true":
        return true;
      case "strong":
        return properMatches(node.sequence, word, at, locals).length > 0;
      case "weak": {
        // If a long prefix can be completed to a match, so can each shorter one.
        const hopeful = word.isCut ? word : word.cut(word.horizon >> 1, TOP);
        const matches = (each) => properMatches(node.sequence, each, at, locals).length > 0;
        return matches(word) || matches(hopeful);
      }
      case "not":
        return !holds(node.body, word.dual, at, locals);
      case "and":
        return here(node.left) && here(node.right);
      case "or":
        return here(node.left) || here(node.right);
      case "|->":
        return properMatches(node.antecedent, word.dual, at, locals).every((match) =>
          holds(node.body, word, at + lengthOf(match) - 1, localsOf(match)),
        );
      case "next":
        return holds(node.body, word, at + 1, locals);
      case "until":
        for (const later of rest()) {
          if (holds(node.right, word, later, locals)) return true;
          if (!holds(node.left, word, later, locals)) return false;
        }
        return true;
      case "accept": {
        const end = rest().find((later) => satisfies(word.at(later), node.test, locals));
        return (
          here(node.body) || (end !== undefined && holds(node.body, word.cut(end, TOP), at, locals))
        );
      }
    }
    throw new Error(`${node.is} is not basic`);
  });
}

/** "An innermost antecedent matches", as docs/assertions.md defines it for covers. */
function nonvacuous(node) {
  const TRUE = { op: "true" };
  const inner = node.body && nonvacuous(node.body);
  const [left, right] = [node.left, node.right].map((part) => part && nonvacuous(part));
  const arePlain = (...parts) => parts.every((part) => part?.op === "true");
  const orElse = () => (arePlain(left) || arePlain(right) ? TRUE : { op: "or", left, right });
  const given = (test, body) => ({ op: "#-#", antecedent: { op: "boolean", test }, body });
  const { op } = node;
  if (node.sequence) return TRUE;
  if (op.startsWith("|")) {
    const body = { op: "@", clock: node.body.clock, body: inner };
    return { ...node, op: op === "|->" ? "#-#" : "#=#", body: body.clock ? body : inner };
  }
  if (op === "implies") return { op: "and", left: node.left, right };
  if (op === "if") {
    if (!right) return given(node.test, left);
    if (arePlain(left, right)) return TRUE;
    return { op: "or", left: given(node.test, left), right: given(["!", node.test], right) };
  }
  if (op.includes("until") && !arePlain(orElse()))
    return { op: "s_eventually", min: 0, max: Infinity, body: orElse() };
  if (left) return orElse();
  if (op === "not" || arePlain(inner)) return inner;
  if (op.endsWith("_on")) return { ...node, op: op.replace("accept", "reject"), body: inner };
  return node.min === undefined
    ? { ...node, body: inner }
    : { ...node, op: "s_eventually", body: inner };
}

/**
 * The attempts of a statement. `isFound` says whether an attempt of an assertion fails, or one of
 * a cover succeeds. With a `length`, it says whether that many letters already show it.
 */
export function interpret({ property, clock, disable, isInitial, initializers }, role) {
  const isCover = role === "cover";
  const meant = isCover ? { op: "and", left: property, right: nonvacuous(property) } : property;
  let basic = basicProperty(meant, clock, isCover ? "strong" : "weak");
  if (initializers.length > 0) basic = implies(clocked(1, clock, initializers), basic);
  if (disable !== undefined) basic = (isCover ? reject : accept)(disable, basic);
  const isFoundAt = (start, word, length) => {
    const seen = length === undefined ? word : word.cut(length, isCover ? BOTTOM : TOP);
    return holds(basic, seen, start, 0) === isCover;
  };
  const starts = (word, length = word.letters.length) =>
    span(0, length - 1)
      .filter((at) => satisfies(word.at(at), clock, 0))
      .slice(0, isInitial ? 1 : undefined);
  return {
    isFoundFrom: (start, word, length) =>
      starts(word, start + 1).includes(start) && isFoundAt(start, word, length),
    isFound: (word, length) => starts(word, length).some((start) => isFoundAt(start, word, length)),
  };
}

/** Whether a sequence can match empty, and whether it can match otherwise. */
export function degeneracyOf(sequence) {
  const lengths = matchesOf(basicSequence(sequence, 1), new Word([TOP], 0, 12), 0, 0).map(lengthOf);
  return { canBeEmpty: lengths.includes(0), canMatch: lengths.some((length) => length > 0) };
}
