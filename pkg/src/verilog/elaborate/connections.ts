/** Ports, gates and aliases. */
import { FLOATING, ONE, UNKNOWN, type Bit, type Wire } from "../netlist/netlist.js";
import {
  addressOf,
  nameIn,
  type Connection,
  type Expression,
  type Member,
  type Of,
} from "../slang/ast.js";
import { assignContinuously } from "./combinational.js";
import type { Design, Signal } from "./design.js";
import { drive } from "./outcomes.js";
import { withImplicit } from "./run.js";
import { wiresOf } from "./signals.js";
import { startRun } from "./start-run.js";

function signalBehind(design: Design, port: Member): Signal {
  const link = port.kind === "Port" ? port.internalSymbol : undefined;
  const signal = link === undefined ? undefined : design.signals.get(addressOf(link));
  if (port.kind === "Port" && signal?.type.width === design.typeOf(port).width) return signal;
  throw design.unsupported(`the port ${port.name}, which is no plain variable or net`);
}

export function connectPort(design: Design, { port, expr }: Connection): void {
  if (port.kind === "InterfacePort" || expr === undefined) return;
  const { bits } = signalBehind(design, port);
  const direction = port.kind === "Port" ? port.direction : undefined;
  if (direction === "In")
    assignContinuously(design, expr, (run) => drive(design, bits, run.value(expr)));
  else if (direction === "Out")
    assignContinuously(design, expr, (run) =>
      withImplicit(
        run,
        () => bits,
        () => run.value(expr),
      ),
    );
  else join(design, bits, netsOf(design, expr));
}

/** The bits of wires that an expression names. */
function netsOf(design: Design, expression: Expression): Bit[] {
  return startRun(design, "continuous").value(
    expression.kind === "Assignment" ? expression.left : expression,
  );
}

function join(design: Design, inner: Bit[], outer: Bit[]): void {
  for (const [at, bit] of inner.slice(0, outer.length).entries()) {
    const other = outer[at] ?? UNKNOWN;
    if (design.netlist.ownerOf(other) === undefined)
      throw design.error("An inout port or an alias needs a net.");
    design.netlist.alias(bit, other);
  }
}

export function aliasNets(design: Design, { netReferences }: Of<Member, "NetAlias">): void {
  const [first = [], ...others] = netReferences.map((each) => netsOf(design, each));
  for (const bits of others) join(design, bits, first);
}

export function openPort(design: Design, port: Member): void {
  if (port.kind === "InterfacePort")
    throw design.error(
      `Declare the interface port ${port.name} in the module's header, with the name of its interface.`,
    );
  if (port.kind !== "Port" || port.name === "") return;
  for (const wire of wiresOf(design, signalBehind(design, port))) {
    if (port.direction === "In") makeInput(design, wire);
    else wire.direction = port.direction === "Out" ? "output" : "inout";
  }
}

export function makeInput(design: Design, wire: Wire): void {
  wire.direction = "input";
  drive(design, wire.bits, design.netlist.addCell("input", [], wire.bits.length, { wire }).output);
}

export function connectGate(
  design: Design,
  { primitiveType, ports }: Of<Member, "PrimitiveInstance">,
): void {
  const { logic, netlist } = design;
  const type = nameIn(primitiveType);
  const outputs = ports.filter(({ kind }) => kind === "Assignment");
  if (/^pull(up|down)$/.test(type)) {
    for (const bit of outputs.flatMap((each) => netsOf(design, each)))
      netlist.netTypes.push([bit, type === "pullup" ? "tri1" : "tri0"]);
    return;
  }
  if (!/^(n?(and|or)|xn?or|(buf|not)(if[01])?)$/.test(type))
    throw design.unsupported(`the primitive ${type}`);
  assignContinuously(design, ports, (run) => {
    const inputs = ports.slice(outputs.length).map((each) => run.value(each)[0] ?? UNKNOWN);
    const [data = UNKNOWN, enable = ONE] = inputs;
    let value = logic.and(data);
    if (type.endsWith("and")) value = logic.and(...inputs);
    else if (type.endsWith("or"))
      value = type.startsWith("x") ? logic.parity(inputs) : logic.or(...inputs);
    let bits = [/^(n|xn)/.test(type) ? logic.not(value) : value];
    if (type.includes("if"))
      bits = logic.mux(type.endsWith("1") ? enable : logic.not(enable), bits, [FLOATING]);
    for (const output of outputs)
      withImplicit(
        run,
        () => bits,
        () => run.value(output),
      );
  });
}
