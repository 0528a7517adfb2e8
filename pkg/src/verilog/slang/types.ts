/**
 * Data types, from the form in which slang prints them. Every value is one row of bits, lowest
 * first, and the leftmost element or field has the highest bits, in unpacked types too.
 */

interface Shape {
  width: number;
  isSigned: boolean;
  isFourState: boolean;
  /** The declared range of an array. Any other integral type has that of its bits. */
  left: number;
  right: number;
  isPacked: boolean;
}

export interface Type extends Shape {
  /** Only a constant can be a `"string"`, and no value can be of an `"other"` type. */
  kind: "bit" | "array" | "struct" | "string" | "other";
  /** As slang printed it. */
  text: string;
  element?: Type;
  fields?: Field[];
  /** The members of an enum, in order, each with its value as slang prints it. */
  members?: [name: string, value: string][];
}

export interface Field {
  name: string;
  type: Type;
  offset: number;
}

const INTEGERS: Record<string, number> = {
  byte: 8,
  shortint: 16,
  int: 32,
  longint: 64,
  integer: 32,
  time: 64,
};
const RANGE = /\[(-?\d+):(-?\d+)\]/y;
/** A path may have indices of generate blocks, but never a range. */
const PATH = /(?:\\\S+ |[^\s[$]|\$(?!\[)|\[-?\d+\])*/y;

function scalar(kind: Type["kind"], text: string, isFourState: boolean): Type {
  const width = kind === "bit" ? 1 : 0;
  return { kind, text, width, isSigned: false, isFourState, left: 0, right: 0, isPacked: true };
}

export function lengthOf({ left, right }: Pick<Type, "left" | "right">): number {
  return Math.abs(left - right) + 1;
}

/** The indices of an array, from that of its lowest bits up. */
export function indicesOf({ left, right }: Pick<Type, "left" | "right">): number[] {
  const step = left >= right ? 1 : -1;
  return Array.from({ length: lengthOf({ left, right }) }, (_, at) => right + at * step);
}

export function parseRange(text: string): { left: number; right: number } {
  const [left = 0, right = 0] = text.slice(1, -1).split(":").map(Number);
  return { left, right };
}

/** `named` gives the typedef, type parameter or enum at an address. */
export function parseType(text: string, named: (address: number, path: string) => Type): Type {
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  const dimensions = (element: Type, isPacked: boolean): Type => {
    const ranges = [];
    for (let range = take(RANGE); range; range = take(RANGE)) ranges.push(parseRange(range[0]));
    return ranges.reduceRight<Type>((inner, range) => {
      const width = inner.width * lengthOf(range);
      const kind = inner.kind === "other" ? "other" : "array";
      const { isFourState } = inner;
      return {
        kind,
        text,
        width,
        isSigned: false,
        isFourState,
        ...range,
        isPacked,
        element: inner,
      };
    }, element);
  };

  const aggregate = (header: string): Type => {
    const members: { name: string; type: Type }[] = [];
    while (at < text.length && !take(/\}/y)) {
      const type = whole();
      const name = take(/ ?([^;]*);/y)?.[1];
      if (name === undefined) return scalar("other", text, false);
      members.push({ name: name.trim().replace(/^\\/, ""), type });
    }
    take(PATH);
    const [isUnion, isPacked] = [header.startsWith("union"), header.includes("packed")];
    const isUnusual = (isUnion && !isPacked) || header.includes("tagged");
    if (isUnusual || members.some(({ type }) => type.width === 0))
      return scalar("other", text, false);
    let width = 0;
    const fields = members.toReversed().map(({ name, type }) => {
      const offset = isUnion ? 0 : width;
      width = Math.max(width, offset + type.width);
      return { name, type, offset };
    });
    const isFourState = members.some(({ type }) => type.isFourState);
    const isSigned = header.includes(" signed");
    const range = { left: width - 1, right: 0 };
    return {
      kind: "struct",
      text,
      width,
      isSigned,
      isFourState,
      ...range,
      isPacked,
      fields: fields.reverse(),
    };
  };

  const packed = (): Type => {
    const link = take(/(\d+) /y);
    if (link) return dimensions(named(Number(link[1]), take(PATH)?.[0] ?? ""), true);
    const header = take(/((?:struct|union)[a-z ]*)\{/y)?.[1];
    if (header) return dimensions(aggregate(header), true);
    const [, word = "", sign] = take(/(\w+)(?: (signed|unsigned)\b)?/y) ?? [];
    const bit = scalar("bit", text, /^(logic|reg|integer|time)$/.test(word));
    const width = INTEGERS[word];
    if (width !== undefined) {
      const isSigned = sign === undefined ? word !== "time" : sign === "signed";
      return { ...bit, kind: "array", width, isSigned, left: width - 1, element: bit };
    }
    if (!/^(logic|reg|bit)$/.test(word))
      return scalar(word === "string" ? word : "other", text, false);
    return { ...dimensions(bit, true), isSigned: sign === "signed" };
  };

  const whole = (): Type => {
    const type = packed();
    return take(/\$/y) ? dimensions(type, false) : type;
  };

  const type = whole();
  return at === text.length ? type : scalar("other", text, false);
}
