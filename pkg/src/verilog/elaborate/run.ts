/**
 * One symbolic run of a block. Expressions, places and statements call each other, and do so
 * through this interface, which `start-run.ts` fills.
 */
import type { Bit, Edge } from "../netlist/netlist.js";
import { toBigInt } from "../netlist/words.js";
import type { Expression, Statement } from "../slang/ast.js";
import type { Access, Place } from "./access.js";
import type { Design } from "./design.js";
import type { Flow } from "./flow.js";

export interface Clock {
  edges: Edge[];
  /** The condition after `iff`. */
  gate: Bit;
  /** An asynchronous reset has just become active, which triggers the block too. */
  isResetEdge: Bit;
}

export interface Run {
  readonly design: Design;
  readonly access: Access;
  readonly flow: Flow;
  /** An `"initial"` run with checks reads the wires, whose values in step 0 those are about. */
  readonly kind: "combinational" | "continuous" | "clocked" | "initial";
  /** That of the block, which `$past` and assertions infer. */
  clock: Clock | undefined;
  /**
   * What `$past` gives before the first tick: anything, or as in a property the declared values.
   * While those are worked out, there is no past.
   */
  history: "unknown" | "declared" | "none";
  /** A block with an asynchronous reset is run several times, and its checks count in one. */
  readonly hasChecks: boolean;
  /** Arguments and automatic variables, by the address of their symbols. */
  readonly locals: Map<number, Place>;
  /** The names that the conditions around the statement at hand read. */
  readonly guards: Set<string>[];
  /** What to undo when each open block or call ends. */
  readonly scopes: (() => void)[][];
  /** The value of a node that has none of its own: the left side of `+=`, or an output argument. */
  implicit: (() => Bit[]) | undefined;

  /** The caller must not change the bits. */
  value(expression: Expression): Bit[];
  /** Whether the value is not 0. */
  truth(expression: Expression): Bit;
  place(expression: Expression): Place;
  execute(statement: Statement): void;
}

/** Runs work whose local variables end with it. */
export function inScope<Result>(run: Run, work: () => Result): Result {
  run.scopes.push([]);
  const result = work();
  for (const undo of run.scopes.pop()?.reverse() ?? []) undo();
  return result;
}

/** Makes a symbol stand for a place, until the innermost scope ends. */
export function bind(run: Run, address: number, place: Place & { release?(): void }): void {
  const outer = run.locals.get(address);
  run.locals.set(address, place);
  run.scopes.at(-1)?.push(() => {
    place.release?.();
    if (outer) run.locals.set(address, outer);
    else run.locals.delete(address);
  });
}

/** A value as a place that can only be read. */
export function fixedPlace({ design }: Run, bits: Bit[]): Place {
  return {
    width: bits.length,
    read: (offset, width) => bits.slice(offset, offset + width),
    write() {
      throw design.unsupported("an assignment to this kind of expression");
    },
  };
}

export function withImplicit<Result>(run: Run, value: () => Bit[], work: () => Result): Result {
  const outer = run.implicit;
  run.implicit = value;
  const result = work();
  run.implicit = outer;
  return result;
}

/** The value of an expression, if it is known when the design is read. */
export function numberOf(run: Run, expression: Expression): number | undefined {
  const value = toBigInt(run.value(expression), run.design.typeOf(expression).isSigned);
  return value === undefined ? undefined : Number(value);
}
