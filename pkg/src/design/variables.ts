/** What the Verilog source says of a word, and the model cannot: its range, fields and labels. */
import type { Bus } from "./waveform.js";

interface Declaration {
  name: string;
  left: number;
  right: number;
  isSigned?: boolean;
  labels?: Record<string, string>;
  fields?: readonly (Declaration & { offset: number })[];
}

export interface Variable extends Declaration {
  /** The instances and blocks around it, then its own name. */
  path: readonly string[];
}

export interface DeclaredBus {
  bus: Bus;
  path: readonly string[];
}

/** Finds the variable of a bus. That of a memory's word, such as `mem[3]`, is the memory's. */
export function indexVariables(
  variables: readonly Variable[],
): (name: string) => Variable | undefined {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  return (name) => {
    const own = byName.get(name);
    const [, memory = "", address] = /^(.+)(\[(?:\d+|\*)\])$/.exec(name) ?? [];
    const whole = own ?? byName.get(memory);
    if (own || !whole) return own;
    return { ...whole, name, path: whole.path.with(-1, `${whole.path.at(-1)}${address}`) };
  };
}

/** The bus as it is declared, and then a bus for each of its fields. */
export function declareBus(
  bare: Bus,
  declaration: Declaration,
  path: readonly string[],
): DeclaredBus[] {
  const { left, right, isSigned, labels, fields = [] } = declaration;
  const bus: Bus = {
    ...bare,
    ...(Math.abs(left - right) + 1 === bare.width && {
      left,
      right,
      offset: Math.min(left, right),
    }),
    ...(isSigned && { isSigned }),
    ...(labels && { labels }),
  };
  const parts = fields.flatMap((field) => {
    const width = Math.abs(field.left - field.right) + 1;
    const end = bare.width - field.offset;
    const slice = (rows: string[]) => rows.map((bits) => bits.slice(end - width, end));
    const part: Bus = {
      ...bare,
      name: `${bare.name}.${field.name}`,
      parent: bare.name,
      width,
      values: slice(bare.values),
      ...(bare.dontCare && { dontCare: slice(bare.dontCare) }),
    };
    return declareBus(part, field, [...path, field.name]);
  });
  return [{ bus, path }, ...parts];
}
