/** Names, selects and concatenations. An index outside its range reads x, and writes nothing. */
import { isWithin } from "../netlist/arithmetic.js";
import { ONE, UNKNOWN, ZERO, type Bit, type Memory } from "../netlist/netlist.js";
import {
  bitsFor,
  boundsOf,
  fill,
  fromNumber,
  isUndefined,
  resize,
  toBigInt,
} from "../netlist/words.js";
import {
  addressOf,
  describeKind,
  nameIn,
  type Expression,
  type Link,
  type Of,
} from "../slang/ast.js";
import { lengthOf, type Type } from "../slang/types.js";
import type { Place } from "./access.js";
import type { Signal } from "./design.js";
import { fixedPlace, type Run } from "./run.js";

interface Index {
  bits: Bit[];
  isSigned: boolean;
}

export function placeOf(run: Run, expression: Expression): Place {
  const { design } = run;
  if (expression.constant !== undefined) return fixedPlace(run, run.value(expression));
  switch (expression.kind) {
    case "NamedValue":
    case "HierarchicalValue":
      return named(run, expression.symbol);
    case "MemberAccess": {
      const name = nameIn(expression.member);
      const field = design.typeOf(expression.value).fields?.find((each) => each.name === name);
      if (field === undefined) throw design.unsupported(`the member ${name} of this type`);
      return window(run.place(expression.value), field.offset, field.type);
    }
    case "ElementSelect":
    case "RangeSelect":
      return select(run, expression);
    case "Concatenation":
      return concatenate(expression.operands.map((operand) => run.place(operand)).reverse());
    default:
      return fixedPlace(run, run.value(expression));
  }
}

function named(run: Run, link: Link): Place {
  const { design } = run;
  const local = run.locals.get(addressOf(link));
  if (local) return local;
  const signal = design.signals.get(addressOf(link));
  if (signal) return run.access.placeOf(signal);
  const member = design.symbols.find(link)?.member;
  if (member?.kind === "ModportPort") {
    if (member.explicitConnection) return run.place(member.explicitConnection);
    if (member.internalSymbol) return named(run, member.internalSymbol);
  }
  if (member && "type" in member) {
    const type = design.typeOf(member);
    const bits = "value" in member ? design.constant(member.value, type) : undefined;
    if (bits) return fixedPlace(run, bits);
    if (type.width === 0) throw design.unsupported(`the type ${type.text} of ${member.name}`);
  }
  throw design.unsupported(
    `this use of ${nameIn(link)}${member ? `, a ${describeKind(member)}` : ""}`,
  );
}

/** What a read outside an array gives, by table 7-1 of IEEE 1800. */
export function blankOf({ isFourState }: Type): Bit {
  return isFourState ? UNKNOWN : ZERO;
}

/** A part of a place, which may reach past its ends. */
function window(whole: Place, start: number, type: Type): Place {
  const clip = (offset: number, width: number) => {
    const from = Math.min(width, Math.max(0, -(start + offset)));
    return { from, count: Math.max(0, Math.min(width, whole.width - start - offset) - from) };
  };
  const reader = (read: Place["read"]) => (offset: number, width: number) => {
    const { from, count } = clip(offset, width);
    const bits = count > 0 ? read(start + offset + from, count) : [];
    if (count === width) return bits;
    return fill(blankOf(type), from).concat(bits, fill(blankOf(type), width - from - count));
  };
  return {
    width: type.width,
    read: reader((offset, width) => whole.read(offset, width)),
    kept: (offset, width, isNonBlocking) =>
      reader((from, count) => whole.kept?.(from, count, isNonBlocking) ?? whole.read(from, count))(
        offset,
        width,
      ),
    write(offset, bits, enable, isNonBlocking) {
      const { from, count } = clip(offset, bits.length);
      if (count > 0)
        whole.write(start + offset + from, bits.slice(from, from + count), enable, isNonBlocking);
    },
  };
}

function concatenate(parts: Place[]): Place {
  /** Each part that has some of these bits, with the first of them in its own terms and in ours. */
  const overlaps = (offset: number, width: number) => {
    let start = 0;
    return parts.flatMap((part) => {
      const from = Math.max(offset, start);
      const [own, count] = [from - start, Math.min(offset + width, (start += part.width)) - from];
      return count > 0 ? { part, own, from: from - offset, count } : [];
    });
  };
  return {
    width: parts.reduce((sum, { width }) => sum + width, 0),
    read: (offset, width) =>
      overlaps(offset, width).flatMap(({ part, own, count }) => part.read(own, count)),
    write(offset, bits, enable, isNonBlocking) {
      for (const { part, own, from, count } of overlaps(offset, bits.length))
        part.write(own, bits.slice(from, from + count), enable, isNonBlocking);
    },
  };
}

function select(run: Run, expression: Of<Expression, "ElementSelect" | "RangeSelect">): Place {
  const { design } = run;
  const [array, type] = [design.typeOf(expression.value), design.typeOf(expression)];
  if (array.width === 0) throw design.unsupported(`a select of the type ${array.text}`);
  const stride = array.width / lengthOf(array);
  const count = type.width / stride;
  const step = array.left >= array.right ? 1 : -1;

  // The lowest bits of the part are those of the element `index + delta`.
  let [base, delta] = [
    expression.kind === "ElementSelect" ? expression.selector : expression.left,
    0,
  ];
  if (expression.kind === "RangeSelect") {
    const { selectionKind } = expression;
    if (selectionKind === "Simple") base = expression.right;
    else if ((selectionKind === "IndexedUp") === step < 0) delta = step * (1 - count);
  }
  const index = { bits: run.value(base), isSigned: design.typeOf(base).isSigned };

  const { value } = expression;
  if (!array.isPacked && "symbol" in base && "symbol" in value)
    warnIfWide(run, index, array, nameIn(value.symbol));
  const signal = "symbol" in value ? design.signals.get(addressOf(value.symbol)) : undefined;
  const whole = run.place(value);
  const at = (number: number) =>
    window(whole, step * (number + delta - array.right) * stride, type);
  const ends = [1 - count, lengthOf(array) - 1].map(
    (position) => array.right - delta + step * position,
  );
  const ordinary = indexed(run, index, Math.min(...ends), Math.max(...ends), at, type);
  if (signal?.memory === undefined) return ordinary;
  const ports = memoryWord(run, signal, signal.memory, index, type);
  if (run.kind !== "initial") return ports;
  return run.hasChecks
    ? { ...ordinary, read: (offset, width) => ports.read(offset, width) }
    : ordinary;
}

/** Synthesis drops the spare bits of an address, and designers come to rely on that. */
function warnIfWide({ design }: Run, { bits, isSigned }: Index, array: Type, name: string): void {
  const [min, max] = boundsOf(bits, isSigned);
  if (min === max || max < 2 ** bitsFor(Math.max(array.left, array.right, 0) + 1)) return;
  const message = `this index has more bits than ${name} needs. Past the end it reads x and writes nothing, where synthesis may wrap around`;
  design.warn("wide-address", message);
}

/** The place `at(index)`, for an index from `first` to `last`. */
function indexed(
  run: Run,
  index: Index,
  first: number,
  last: number,
  at: (index: number) => Place,
  type: Type,
): Place {
  const { logic } = run.design;
  const constant = toBigInt(index.bits, index.isSigned);
  if (constant !== undefined) return at(Number(constant));
  const [min, max] = boundsOf(index.bits, index.isSigned);
  const [low, high] = [Math.max(first, Number(min)), Math.min(last, Number(max))];
  if (low > high || index.bits.some(isUndefined)) return at(last + 1);
  const isInside = isWithin(logic, index.bits, index.isSigned, low, high);
  // No two indices in the range have the same lowest bits, so those are enough to choose by.
  const address = resize(index.bits, bitsFor(high - low + 1), index.isSigned);
  const size = 2 ** address.length;

  /** Calls `leaf` for each index that may be meant, and joins the results as a tree. */
  const choose = <Value>(
    leaf: (index: number) => Value,
    join: (bit: Bit, one: Value, zero: Value) => Value,
  ) => {
    const below = (level: number, residue: number): Value | undefined => {
      const bit = address[level];
      if (bit === undefined) {
        const number = low + ((((residue - low) % size) + size) % size);
        return number <= high ? leaf(number) : undefined;
      }
      const zero = bit === ONE ? undefined : below(level - 1, residue);
      const one = bit === ZERO ? undefined : below(level - 1, residue + 2 ** level);
      return zero === undefined || one === undefined ? (zero ?? one) : join(bit, one, zero);
    };
    return below(address.length - 1, 0);
  };
  return {
    width: type.width,
    read(offset, width) {
      const blank = fill(blankOf(type), width);
      const chosen = choose(
        (number) => at(number).read(offset, width),
        (bit, one, zero) => logic.mux(bit, one, zero),
      );
      return logic.mux(isInside, chosen ?? blank, blank);
    },
    write(offset, bits, enable, isNonBlocking) {
      const happens = logic.and(enable, isInside);
      const write = (number: number) => {
        const isMeant = logic.equal(address, fromNumber(number, address.length));
        at(number).write(offset, bits, logic.and(happens, isMeant), isNonBlocking);
      };
      choose(write, () => undefined);
    },
  };
}

function memoryWord(run: Run, signal: Signal, memory: Memory, index: Index, type: Type): Place {
  const { logic } = run.design;
  const isInside = index.bits.some(isUndefined)
    ? ZERO
    : isWithin(logic, index.bits, index.isSigned, memory.low, memory.high);
  const address = resize(index.bits, bitsFor(memory.high + 1));
  return {
    width: memory.width,
    read(offset, width) {
      run.access.noteRead(signal);
      const word = logic.cell("read", [address], memory.width, { memory });
      return logic
        .mux(isInside, word, fill(blankOf(type), memory.width))
        .slice(offset, offset + width);
    },
    write(offset, data, when, isNonBlocking) {
      if (!isNonBlocking || run.clock === undefined)
        throw run.design.unsupported(`a write to the memory ${memory.name} through a ref argument`);
      const enable = logic.and(run.flow.condition, when, isInside);
      if (enable !== ZERO)
        memory.writes.push({ block: run, edges: run.clock.edges, enable, address, offset, data });
    },
  };
}
