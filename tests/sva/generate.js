/**
 * Random statements over the inputs a, b and c, and random words for them. A clock is 1, which
 * ticks in each step, or one of the inputs p and q. The local variables are v and w.
 */
import { degeneracyOf } from "./annex-f.js";
import { assignedIn } from "./expressions.js";

export const INPUTS = ["a", "b", "c", "p", "q"];

/** Each seed gives one statement, and then as many lassos as are asked for. */
export function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  state ^= state >>> 15;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (count) => Math.floor(random() * count);
  const oneOf = (...options) => options[below(options.length)];
  const chance = (probability) => random() < probability;

  /** `scope.locals` may be read, and `scope.assigns` is how often one is assigned. */
  function test(scope) {
    const input = () => oneOf("a", "a", "b", "b", "c");
    if (scope.locals.length > 0 && chance(0.5)) return ["^", oneOf(...scope.locals), input()];
    if (chance(0.1)) return oneOf(1, 1, 1, 0);
    const positive = chance(0.15) ? [oneOf("&&", "^"), input(), input()] : input();
    return chance(0.35) ? ["!", positive] : positive;
  }

  function range(canBeEndless) {
    const min = below(3);
    if (canBeEndless && chance(0.25)) return { min, max: Infinity };
    return { min, max: min + oneOf(0, 0, 1, 1, 2) };
  }

  /** The variables that a sequence is sure to assign, as far as that is plain to see. */
  function scopeAfter(node, scope) {
    const sure = (part) => {
      if (part.op === "or")
        return sure(part.left).filter((name) => sure(part.right).includes(name));
      return part.min === 0 && part.op === "[*" ? [] : assignedIn(part);
    };
    return { ...scope, locals: [...new Set([...scope.locals, ...sure(node)])] };
  }

  function sequence(depth, scope) {
    const body = bareSequence(depth, scope);
    if (!chance(scope.assigns) || degeneracyOf(body).canBeEmpty) return body;
    const assignments = [[oneOf("v", "v", "w"), test(scopeAfter(body, scope))]];
    return { op: "assign", body, assignments };
  }

  function bareSequence(depth, scope) {
    if (depth === 0 || chance(0.15)) return { op: "boolean", test: test(scope) };
    const part = (inner = scope) => sequence(depth - 1, inner);
    const op = oneOf(
      ...["##", "##", "##", "##", "lead", "[*", "[*", "[->", "[="],
      ...["or", "and", "intersect", "within", "throughout", "first_match"],
    );
    if (op === "lead") return { op: "##", ...range(true), right: part() };
    if (op === "[*") return { op, ...range(true), body: part() };
    if (op === "[->" || op === "[=") return { op, ...range(true), test: test(scope) };
    if (op === "throughout") return { op, test: test(scope), body: part() };
    if (op === "first_match") return { op, body: part() };
    const left = part();
    if (op !== "##") return { op, left, right: part() };
    return { op, ...range(true), left, right: part(scopeAfter(left, scope)) };
  }

  /** The standard allows few places for a sequence that never matches, or that can match empty. */
  function legalSequence(depth, scope, mayBeEmpty = false) {
    for (;;) {
      const candidate = sequence(depth, scope);
      const { canBeEmpty, canMatch } = degeneracyOf(candidate);
      if (canMatch && (mayBeEmpty || !canBeEmpty)) return candidate;
    }
  }

  function clockedSequence(scope) {
    const left = legalSequence(below(3), scope);
    if (!scope.clocks || chance(0.6)) return left;
    const body = legalSequence(below(2), scopeAfter(left, scope));
    const min = below(2);
    return {
      op: "##",
      min,
      max: min,
      left,
      right: { op: "@", clock: oneOf(...scope.clocks), body },
    };
  }

  function implication(op, depth, scope) {
    const antecedent = scope.clocks ? clockedSequence(scope) : legalSequence(below(3), scope, true);
    const body = property(depth - 1, scopeAfter(antecedent, scope));
    const hasChanged = antecedent.right?.op === "@";
    if (!hasChanged && !(scope.clocks && chance(0.5))) return { op, antecedent, body };
    return { op, antecedent, body: { op: "@", clock: oneOf(...scope.clocks), body } };
  }

  function property(depth, scope) {
    if (depth === 0 || chance(0.1))
      return {
        op: oneOf("sequence", "sequence", "weak", "strong"),
        sequence: clockedSequence(scope),
      };
    const part = () => property(depth - 1 - below(Math.min(depth, 2)), scope);
    const op = oneOf(
      ...["|->", "|->", "|->", "|=>", "|=>", "|=>", "#-#", "#=#", "not", "not", "and", "or", "if"],
      ...["implies", "iff", "nexttime", "s_nexttime", "always", "s_always", "eventually"],
      ...["s_eventually", "s_eventually", "until", "s_until", "until_with", "s_until_with"],
      ...["accept_on", "reject_on", "sync_accept_on", "sync_reject_on"],
    );
    if (/^[|#]/.test(op)) return implication(op, depth, scope);
    if (op === "not") return { op, body: part() };
    if (op === "if")
      return { op, test: test(scope), left: part(), right: chance(0.6) ? part() : undefined };
    if (op.endsWith("_on")) return { op, test: rareTest(), body: part() };
    if (op.endsWith("nexttime")) {
      const min = oneOf(0, 1, 1, 2);
      return { op, min, max: min, body: part() };
    }
    if (op === "always" || op === "s_eventually")
      return { op, ...(chance(0.5) ? { min: 0, max: Infinity } : range(true)), body: part() };
    if (op === "s_always" || op === "eventually") return { op, ...range(false), body: part() };
    return { op, left: part(), right: part() };
  }

  const rareTest = () => oneOf("c", ["&&", "c", "a"], ["&&", "c", ["!", "b"]]);

  function statement() {
    const clock = chance(0.6) ? 1 : "p";
    const clocks = chance(0.2) ? [1, "p", "q"] : undefined;
    const assigns = chance(0.25) ? 0.3 : 0;
    const initializers = assigns > 0 && chance(0.4) ? [["v", oneOf("a", 0, 1)]] : [];
    const locals = initializers.map(([name]) => name);
    return {
      clock,
      initializers,
      property: property(oneOf(0, 1, 1, 1, 2, 2, 2, 3), { clocks, assigns, locals }),
      disable: chance(0.25) ? rareTest() : undefined,
      isInitial: chance(0.4),
    };
  }

  /** Each input has its own bias, so that long waits and stopped clocks are common. */
  function lasso() {
    const biases = INPUTS.map((name) =>
      name === "c" ? oneOf(0.1, 0.5) : oneOf(0.2, 0.5, 0.8, 0.9),
    );
    const letter = () =>
      Object.fromEntries(INPUTS.map((name, at) => [name, Number(chance(biases[at]))]));
    const loopStart = below(6);
    return { letters: Array.from({ length: loopStart + 1 + below(3) }, letter), loopStart };
  }

  return { statement, lasso };
}
