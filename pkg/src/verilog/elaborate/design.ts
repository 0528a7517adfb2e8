/** What all parts of the elaborator share: the design so far, and the place that it has reached. */
import { DesignError } from "../design-error.js";
import { Logic } from "../netlist/logic.js";
import { Netlist, ONE, type Bit, type Memory } from "../netlist/netlist.js";
import { attributeOf, type Attributed, type Member } from "../slang/ast.js";
import { parseConstant } from "../slang/constants.js";
import type { Type } from "../slang/types.js";
import type { Mark, Source } from "../source/types.js";
import type { SourcePlace, VerilogWarning } from "../types.js";
import { Symbols, type Scope } from "./symbols.js";

/** A variable or a net. */
export interface Signal {
  name: string;
  type: Type;
  /** Those of its wires, in a row. A memory has one, which stands for it among what is read. */
  bits: Bit[];
  /** By offset, what its declaration and the `initial` blocks leave in it. */
  initial: Map<number, Bit>;
  memory: Memory | undefined;
  /** It is the variable of a `for` loop. */
  isCounter: boolean;
}

export class Design {
  readonly netlist = new Netlist();
  readonly logic = new Logic(this.netlist);
  readonly source: Source;
  readonly symbols: Symbols;
  /** By the address of their symbols. */
  readonly signals = new Map<number, Signal>();
  readonly warnings = new Map<string, VerilogWarning>();
  /** The statements that gave a property in some instance. */
  readonly checked = new Set<Mark>();
  /** Those that were passed over for a condition that no parameter is in. */
  readonly unreachable = new Set<Mark>();
  /** Checks that need every wire to have its value. */
  readonly postponed: (() => void)[] = [];
  /** 0 in a step in which no assertion or cover is checked, and no attempt of one starts. */
  isChecking: Bit = ONE;
  scope: Scope;
  mark: Mark | undefined;
  readonly #constants = new Map<Type, Map<string, Bit[] | undefined>>();

  constructor(root: Member, source: Source) {
    this.source = source;
    this.symbols = new Symbols(root, source.top);
    if (this.symbols.top === undefined) throw new DesignError(`There is no module ${source.top}.`);
    this.scope = this.symbols.top;
  }

  markOf(node: Attributed): Mark | undefined {
    const value = attributeOf(node, "kstep");
    return value === undefined ? undefined : this.source.marks[Number(value)];
  }

  /** Goes to a member of a scope: to its mark, or else to where its name stands. */
  enter(scope: Scope, member: Member): void {
    this.scope = scope;
    this.moveTo(this.markOf(member) ?? this.#markOfName(scope, member.name));
  }

  #markOfName({ definition }: Scope, name = ""): Mark | undefined {
    const source = this.source.placeOfName(definition, name);
    return source && { source };
  }

  moveTo(mark: Mark | undefined): void {
    this.mark = mark;
    this.netlist.here = mark?.source;
  }

  typeOf({ type }: { type: string }): Type {
    return this.symbols.typeOf(type, this.scope);
  }

  /** Nothing for a value that has no bits. The caller must not change them. */
  constant(text: string, type: Type): Bit[] | undefined {
    const known = this.#constants.get(type) ?? new Map<string, Bit[] | undefined>();
    this.#constants.set(type, known);
    if (!known.has(text)) known.set(text, parseConstant(text, type));
    return known.get(text);
  }

  /** A fault at the place that it has reached. */
  error(message: string): DesignError {
    return new DesignError(message, this.netlist.here);
  }

  unsupported(construct: string): DesignError {
    return this.error(`kstep does not support ${construct}.`);
  }

  warn(code: string, message: string, source: SourcePlace | undefined = this.netlist.here): void {
    const warning = { code, message, ...(source && { source }) };
    this.warnings.set(JSON.stringify(warning), warning);
  }
}
