/** The Booleans, clocks and local variables of one concurrent assertion, as bits of the netlist. */
import { ONE, UNKNOWN, ZERO, type Bit } from "../netlist/netlist.js";
import { fill, isUndefined } from "../netlist/words.js";
import { addressOf, isUserCall, nameIn, walk } from "../slang/ast.js";
import type { Expression, Of, Timing } from "../slang/ast.js";
import type { Type } from "../slang/types.js";
import { lowerSequence, type Flow, type Leaves } from "../sva/lower-sequence.js";
import { triggered } from "../sva/monitor.js";
import { FALSE, invert } from "../sva/sequence.js";
import type { Assignment, Atom, Clock, Local, Test, Values } from "../sva/sequence.js";
import { isInstance, type Instance } from "../sva/syntax.js";
import { clockingBlockOf, clockOf } from "./clocks.js";
import { bind, fixedPlace, inScope, type Clock as Event, type Run } from "./run.js";
import { inProperty, isSampledFunction } from "./sampled.js";
import { isMessage } from "./system.js";

/** The clock of Yosys's `assert property` that has none: it is checked in each step. */
export const UNCLOCKED: Clock = { name: "", tick: ONE, isGated: false };

/**
 * An expression that reads what the monitor holds. Its other parts are replaced by names for their
 * sampled values, since the monitor acts at the tick, when the design has already moved on.
 */
interface Template {
  expression: Expression;
  parts: Map<number, Bit[]>;
}

export class Atoms implements Leaves {
  /** The event of each clock that the assertion uses. */
  readonly events = new Map<Clock, Event>();
  /** The names that a template reads unsampled, which is right under one clock only. */
  readonly unsampled = new Set<string>();
  readonly #run: Run;
  readonly #clocks = new Map<string, Clock>();
  readonly #atoms = new Map<string, Atom>();
  readonly #locals = new Map<number, Local & { type: Type }>();

  constructor(run: Run) {
    this.#run = run;
  }

  clock(timing: Timing): Clock {
    const run = this.#run;
    return this.clockFor(inProperty(run, run.clock, () => clockOf(run, timing)));
  }

  clockFor(event: Event): Clock {
    const { logic, netlist } = this.#run.design;
    const { edges, gate } = event;
    const key = [gate, ...edges.map(({ bit, rising }) => `${netlist.net(bit)} ${rising}`)].join();
    let clock = this.#clocks.get(key);
    if (!clock) {
      const tick = logic.and(logic.tick(...edges), ...logic.sampled([gate], edges));
      clock = { name: netlist.nameOfBit(edges[0]?.bit), tick, isGated: gate !== ONE };
      this.#clocks.set(key, clock);
      this.events.set(clock, event);
    }
    return clock;
  }

  test(condition: Expression, clock: Clock): Test {
    const run = this.#run;
    const expression = withoutDistribution(condition);
    if (expression.kind === "UnaryOp" && expression.op === "LogicalNot")
      return invert(this.test(expression.operand, clock));
    if (this.#needsMonitor(expression)) {
      const template = this.#template(expression, clock);
      const evaluate = (values: Values) =>
        this.#pinned(this.#fill(template, values, () => run.truth(template.expression)));
      return { atom: { reads: this.#localsIn(expression), evaluate }, isNegated: false };
    }
    const bit = this.current(expression, clock);
    if (bit <= ONE) return { atom: FALSE, isNegated: bit === ONE };
    // A Boolean and its negation are one atom, so that the automata see that they exclude each other.
    const positive = Math.min(bit, run.design.logic.not(bit));
    const key = `${positive} ${clock.tick}`;
    const [seen = UNKNOWN] = this.atTick([positive], clock);
    const atom = this.#atoms.get(key) ?? { reads: [], evaluate: () => seen };
    this.#atoms.set(key, atom);
    return { atom, isNegated: positive !== bit };
  }

  caseTest(subject: Expression, expressions: Expression[], clock: Clock): Test {
    const types = [subject, ...expressions].map((each) => this.#run.design.typeOf(each));
    const sign = types.every(({ isSigned }) => isSigned) ? " signed" : "";
    const type = `logic${sign}[${Math.max(...types.map(({ width }) => width)) - 1}:0]`;
    const widened = (operand: Expression): Expression => ({ kind: "Conversion", type, operand });
    const apply = (op: string, left: Expression, right: Expression): Expression => {
      return { kind: "BinaryOp", type: "logic", op, left, right };
    };
    const any = expressions
      .map((each) => apply("CaseEquality", widened(subject), widened(each)))
      .reduce((left, right) => apply("LogicalOr", left, right));
    return this.test(any, clock);
  }

  sampled(condition: Expression, clock: Clock): Bit {
    return this.atTick([this.current(condition, clock)], clock)[0] ?? UNKNOWN;
  }

  /** Whether a condition holds in this very step. */
  current(condition: Expression, clock: Clock): Bit {
    const run = this.#run;
    this.#requireFixed(condition);
    if (clock === UNCLOCKED) return this.#pinned(run.truth(condition));
    return this.#pinned(inProperty(run, this.events.get(clock), () => run.truth(condition)));
  }

  /** Bits as a tick of the clock sees them. */
  atTick(bits: Bit[], clock: Clock): Bit[] {
    const event = this.events.get(clock);
    return event ? this.#run.design.logic.sampled(bits, event.edges) : bits;
  }

  declare({ symbol, localVars }: Instance): Flow {
    const { design } = this.#run;
    const formals = design.symbols.find(symbol)?.member.members ?? [];
    if (formals.some((formal) => "direction" in formal))
      throw design.unsupported(`a local output or inout argument, as ${nameIn(symbol)} has`);
    for (const variable of localVars.filter(({ addr }) => !this.#locals.has(addr))) {
      const type = design.typeOf(variable);
      const name = variable.name.replace(/\$local$/, "");
      if (type.width === 0) throw design.unsupported(`the type ${type.text} of ${name}`);
      this.#locals.set(variable.addr, { name, width: type.width, type });
    }
    const block = clockingBlockOf(design, symbol);
    return block && this.clock(block);
  }

  initializers({ localVars }: Instance, clock: Clock): Assignment[] {
    return localVars.flatMap(({ addr, name, type, initializer: right }) => {
      if (!right) return [];
      const left: Expression = { kind: "NamedValue", type, symbol: `${addr} ${name}` };
      return this.#assignment(
        { kind: "Assignment", type, left, right, isNonBlocking: false },
        clock,
      );
    });
  }

  matchItems(items: Expression[], clock: Clock): Assignment[] {
    return items.flatMap((item) => {
      if (item.kind !== "Call") return this.#assignment(item, clock);
      if (isUserCall(item) || !isMessage(item.subroutine))
        throw this.#run.design.unsupported(
          `the call of ${nameIn(item.subroutine)} as a match item`,
        );
      return [];
    });
  }

  #assignment(item: Expression, clock: Clock): Assignment {
    const run = this.#run;
    const left = "left" in item ? item.left : "operand" in item ? item.operand : item;
    let root = left;
    while (/Select$|^MemberAccess$/.test(root.kind)) root = (root as { value: Expression }).value;
    const address = "symbol" in root ? addressOf(root.symbol) : NaN;
    const target = this.#locals.get(address);
    if (!target)
      throw run.design.unsupported("a match item that sets other than one local variable");

    const isWhole = item.kind === "Assignment" && left === root && !("op" in item);
    const template = this.#template(item, clock);
    const evaluate = (values: Values) =>
      this.#fill(template, values, () => {
        const place = run.access.newLocal(
          target.type,
          values.get(target) ?? fill(ZERO, target.width),
        );
        bind(run, address, place);
        run.value(template.expression);
        return place.read(0, target.width);
      });
    return { target, reads: this.#localsIn(isWhole ? item.right : item), evaluate };
  }

  #localsIn(expression: object): Local[] {
    const found = new Set<Local>();
    walk(expression, (node) => {
      const local = node.kind === "NamedValue" && this.#locals.get(addressOf(node.symbol));
      if (local) found.add(local);
      return true;
    });
    return [...found];
  }

  #needsMonitor(expression: object): boolean {
    let isNeeded = false;
    walk(expression, (node) => {
      isNeeded ||=
        node.kind === "LValueReference" ||
        (node.kind === "Call" && node.subroutine === "triggered") ||
        (node.kind === "NamedValue" && this.#locals.has(addressOf(node.symbol)));
      return !isNeeded;
    });
    return isNeeded;
  }

  #template(whole: Expression, clock: Clock): Template {
    const run = this.#run;
    const parts = new Map<number, Bit[]>();
    const standIn = ({ type }: Expression, bits: Bit[]): Expression => {
      const address = -1 - parts.size;
      parts.set(address, bits);
      return { kind: "NamedValue", type, symbol: `${address} part` };
    };
    const rewrite = (node: unknown): unknown => {
      if (typeof node !== "object" || node === null) return node;
      if (Array.isArray(node)) return node.map(rewrite);
      const expression = node as Expression;
      if (expression.kind === "Call" && expression.subroutine === "triggered")
        return standIn(expression, [this.#triggered(expression, clock)]);
      if (expression.constant !== undefined) return node;
      if (!this.#needsMonitor(node) && this.#isValue(expression)) {
        this.#requireFixed(expression);
        const bits = inProperty(run, this.events.get(clock), () => run.value(expression));
        return standIn(expression, this.atTick(bits, clock));
      }
      if (expression.kind === "Call" && isSampledFunction(expression.subroutine))
        throw run.design.unsupported(
          `${expression.subroutine} of a local variable or of a sequence`,
        );
      return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, rewrite(child)]));
    };
    return { expression: rewrite(whole) as Expression, parts };
  }

  /** Whether a node has bits of its own, unlike a range, a bound `$` or a whole memory. */
  #isValue(node: Expression): boolean {
    if (node.kind === "Conversion") return this.#isValue(node.operand);
    if ("symbol" in node) return !this.#run.design.signals.get(addressOf(node.symbol))?.memory;
    return "type" in node && !/^(ValueRange|UnboundedLiteral|EmptyArgument)$/.test(node.kind);
  }

  /** Evaluates with the parts of a template, and with the values of one thread. */
  #fill<Value>({ parts }: Template, values: Values, work: () => Value): Value {
    const run = this.#run;
    return inScope(run, () => {
      for (const [address, bits] of parts) bind(run, address, fixedPlace(run, bits));
      for (const [address, local] of this.#locals) {
        const bits = values.get(local);
        if (bits) bind(run, address, fixedPlace(run, bits));
      }
      let value!: Value;
      const names = run.access.watch(() => (value = inProperty(run, undefined, work)));
      for (const name of names) this.unsampled.add(name);
      return value;
    });
  }

  #triggered(call: Of<Expression, "Call">, clock: Clock): Bit {
    const { design } = this.#run;
    const [subject] = (call.arguments ?? []) as (Expression | Instance)[];
    if (!subject || !isInstance(subject)) throw design.unsupported("the method triggered");
    const sequence = lowerSequence({ kind: "Simple", expr: subject }, clock, this);
    if (this.#localsIn(subject).length > 0)
      throw design.unsupported("`triggered` of a sequence with local variables");
    return triggered(design.logic, sequence);
  }

  /** An attempt keeps the values that automatic variables had at its start. */
  #requireFixed(expression: Expression): void {
    const { design, locals } = this.#run;
    if (locals.size === 0 || this.events.size === 0) return;
    walk(expression, (node) => {
      if (node.kind !== "NamedValue") return true;
      const place = locals.get(addressOf(node.symbol));
      if (place?.read(0, place.width).some((bit) => bit > ONE))
        throw design.unsupported(
          `the automatic variable ${nameIn(node.symbol)} in a property, unless it is constant`,
        );
      return true;
    });
  }

  /** Each use of an x would be a value of its own, and a Boolean must have one. */
  #pinned(bit: Bit): Bit {
    return isUndefined(bit) ? this.#run.design.logic.bit("buffer", [[bit]]) : bit;
  }
}

/** To a model checker, `x dist {...}` says only that x is inside the set. */
function withoutDistribution(expression: Expression): Expression {
  if (expression.kind !== "Dist") return expression;
  if (expression.defaultWeight)
    return { kind: "IntegerLiteral", type: "bit", value: "1", constant: "1" };
  const rangeList = expression.items.map(({ value }) => value);
  return { kind: "Inside", type: "logic", left: expression.left, rangeList };
}
