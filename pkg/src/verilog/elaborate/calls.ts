/** The designer's functions and tasks, which are run where they are called, and their variables. */
import { ONE, UNKNOWN, type Bit } from "../netlist/netlist.js";
import { fill } from "../netlist/words.js";
import {
  addressOf,
  contains,
  nameIn,
  type Expression,
  type Link,
  type Member,
  type Of,
} from "../slang/ast.js";
import type { Place } from "./access.js";
import { blankOf } from "./places.js";
import { bind, inScope, withImplicit, type Run } from "./run.js";

const MAX_DEPTH = 500;

const mayReturnEarly = contains(({ kind }) => kind === "Return" || kind === "Disable");

/** The symbol that `return` gives its value to. */
const RESULT = -1;

export function callSubroutine(run: Run, call: Of<Expression, "Call">): Bit[] {
  const { design, access } = run;
  const { member, scope } = design.symbols.find(call.subroutine) ?? {};
  if (member?.kind !== "Subroutine" || scope === undefined || member.flags?.includes("dpi"))
    throw design.unsupported(
      `the call of ${nameIn(call.subroutine)}, which has no body in the design`,
    );
  if (run.scopes.length > MAX_DEPTH)
    throw design.error(
      `The calls of ${member.name} do not end within the limit of ${MAX_DEPTH} nested blocks.`,
    );

  const actuals = call.arguments ?? [];
  const places = member.arguments.map((formal, at): Place => {
    const [actual, type] = [actuals[at], design.symbols.typeOf(formal.type, scope)];
    const own = actual?.kind === "Assignment" && formal.direction !== "In" ? actual.left : actual;
    if (own && formal.direction === "Ref") return run.place(own);
    const isGiven = own && formal.direction !== "Out";
    return access.newLocal(type, isGiven ? run.value(own) : fill(UNKNOWN, type.width));
  });

  const [caller, mark] = [design.scope, design.mark];
  design.scope = scope;
  const { result, outputs } = inScope(run, () => {
    for (const [at, { addr }] of member.arguments.entries())
      if (places[at]) bind(run, addr, places[at]);
    const variable = member.members?.find(
      ({ kind, name }) => kind === "Variable" && name === member.name,
    );
    const place = variable?.kind === "Variable" ? declareLocal(run, variable) : undefined;
    if (place) bind(run, RESULT, place);
    const body = () => inScope(run, () => run.execute(member.body));
    if (mayReturnEarly(member.body)) run.flow.enclose(["return", member.addr], body);
    else body();
    const valueOf = (each: Place) => each.read(0, each.width);
    const isOutput = (at: number) => member.arguments[at]?.direction.endsWith("Out");
    return {
      result: place ? valueOf(place) : [],
      outputs: places.map((each, at) => (isOutput(at) ? valueOf(each) : undefined)),
    };
  });
  design.scope = caller;
  design.moveTo(mark);
  for (const [at, bits] of outputs.entries()) {
    const actual = actuals[at];
    if (bits && actual)
      withImplicit(
        run,
        () => bits,
        () => run.value(actual),
      );
  }
  return result;
}

export function returnValue(run: Run, value: Expression | undefined): void {
  const bits = value && run.value(value);
  if (bits) run.locals.get(RESULT)?.write(0, bits, ONE, false);
  run.flow.jump("return");
}

/** A static variable of a block has wires, and needs nothing here. */
export function declareVariable(run: Run, link: Link): void {
  const member = run.design.symbols.find(link)?.member;
  if (member?.kind === "Variable" && !run.design.signals.has(addressOf(link)))
    declareLocal(run, member);
}

/** A static variable of a function starts as anything, since it keeps what some earlier call left. */
function declareLocal(run: Run, member: Of<Member, "Variable">): Place | undefined {
  const { design } = run;
  const type = design.typeOf(member);
  if (type.width === 0) return undefined;
  const isStatic = member.lifetime === "Static";
  const { initializer } = member;
  const value = initializer
    ? run.value(initializer)
    : fill(isStatic ? UNKNOWN : blankOf(type), type.width);
  const place = run.access.newLocal(type, value);
  if (isStatic && initializer) {
    place.write = () => {
      throw design.error(
        `${member.name} is static, so it gets its initial value once and not in each call. Declare it, or its function, automatic.`,
      );
    };
  }
  bind(run, member.addr, place);
  return place;
}
