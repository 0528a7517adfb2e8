/** Gives each static variable and each net its wires, or makes it a memory. */
import type { Memory, Wire } from "../netlist/netlist.js";
import type { Member, Of } from "../slang/ast.js";
import { indicesOf, lengthOf, type Type } from "../slang/types.js";
import type { Variable, VariableType } from "../types.js";
import type { Design, Signal } from "./design.js";
import type { Usage } from "./usage.js";

/** An array with more bits is a memory even if all its indices are constant. */
const MAX_REGISTER_BITS = 4096;
const MAX_WORDS = 2 ** 32;

export type Declared = Of<Member, "Net" | "Variable">;

export function declareSignal(design: Design, member: Declared, usage: Usage): void {
  const { netlist, scope } = design;
  const type = design.typeOf(member);
  if (type.width === 0) return;
  const source = netlist.here;
  const describe = (suffix: string, word: Type): Variable => {
    const path = [...scope.path, member.name + suffix];
    return { name: path.join("."), path, ...describeType(design, word), ...(source && { source }) };
  };
  const name = [...scope.path, member.name].join(".");
  const isCounter = usage.counters.has(member.addr);
  const memory = isMemory(member, type, usage)
    ? newMemory(describe("", type.element ?? type), type)
    : undefined;
  const signal: Signal = { name, type, bits: [], initial: new Map(), memory, isCounter };
  design.signals.set(member.addr, signal);
  if (memory) {
    signal.bits = netlist.newBits(1);
    return;
  }

  netlist.requireRoom(type.width);
  for (const [suffix, word] of wordsOf(type)) {
    const wire: Wire = {
      variable: describe(suffix, word),
      bits: [],
      direction: undefined,
      isNet: member.kind === "Net",
      initial: [],
      isHidden: isCounter,
    };
    wire.bits = netlist.newBits(word.width, wire);
    netlist.wires.push(wire);
    for (const bit of wire.bits) signal.bits.push(bit);
  }
  if (member.kind !== "Net") return;
  const netType = member.netType.name;
  if (member.isImplicit)
    design.warn("implicit-wire", `${member.name} is not declared, so it is a wire of one bit`);
  if (/^(w(and|or)|tri(and|or|0|1)|supply[01])$/.test(netType))
    for (const bit of signal.bits) netlist.netTypes.push([bit, netType]);
  else if (!/^(u?wire|tri)$/.test(netType)) throw design.unsupported(`the net type ${netType}`);
}

export function wiresOf({ netlist }: Design, { bits }: Signal): Wire[] {
  return [...new Set(bits.flatMap((bit) => netlist.ownerOf(bit) ?? []))];
}

function isMemory(member: Declared, type: Type, { irregular, addressed }: Usage): boolean {
  if (member.kind === "Net" || type.isPacked || !type.element?.isPacked) return false;
  const low = Math.min(type.left, type.right);
  return (
    !irregular.has(member.addr) &&
    !member.attributes?.some(({ name }) => name.startsWith("any")) &&
    (addressed.has(member.addr) || type.width > MAX_REGISTER_BITS) &&
    low >= 0 &&
    // Words keep their addresses as indices, so those below the first are waste.
    low <= lengthOf(type) &&
    low + lengthOf(type) <= MAX_WORDS
  );
}

function newMemory(variable: Variable, { left, right, element }: Type): Memory {
  const [low, high] = [Math.min(left, right), Math.max(left, right)];
  return {
    name: variable.name,
    variable,
    width: element?.width ?? 0,
    low,
    high,
    initial: new Map(),
    writes: [],
  };
}

/** The packed parts of a type, from the lowest bits up, each with what selects it. */
function wordsOf(type: Type): [suffix: string, type: Type][] {
  if (type.isPacked) return [["", type]];
  const below = (prefix: string, inner: Type) =>
    wordsOf(inner).map(([suffix, word]): [string, Type] => [prefix + suffix, word]);
  const { element, fields = [] } = type;
  return element
    ? indicesOf(type).flatMap((index) => below(`[${index}]`, element))
    : fields.toReversed().flatMap((field) => below(`.${field.name}`, field.type));
}

/** An array of structs or of enums has its elements as fields, named by their indices. */
function describeType(design: Design, type: Type): VariableType {
  const { width, element, members, isSigned } = type;
  const isVector = element?.width === 1;
  const labels = members?.flatMap(([name, value]): [string, string][] => [
    [design.constant(value, type)?.toReversed().join("") ?? "", name],
  ]);
  const parts =
    element && (element.fields ?? element.members)
      ? indicesOf(type)
          .map((index, at) => ({ name: `[${index}]`, type: element, offset: at * element.width }))
          .reverse()
      : type.fields;
  return {
    left: isVector ? type.left : width - 1,
    right: isVector ? type.right : 0,
    ...(isSigned && { isSigned }),
    ...(labels && { labels: Object.fromEntries(labels) }),
    ...(parts && {
      fields: parts.map(({ name, offset, type: inner }) => ({
        name,
        offset,
        ...describeType(design, inner),
      })),
    }),
  };
}
