/** From slang's tree to a netlist, in which every wire has its value. */
import { DesignError, Faults } from "../design-error.js";
import { assignDrivers } from "../netlist/drivers.js";
import { UNKNOWN, type Bit } from "../netlist/netlist.js";
import { lowerShadows } from "../netlist/shadows.js";
import type { Member } from "../slang/ast.js";
import { RESET } from "../source/boundary.js";
import type { Source } from "../source/types.js";
import { connectPort, makeInput, openPort } from "./connections.js";
import { Design } from "./design.js";
import { publishInitial } from "./initial.js";
import { elaborateMember, startProcess, startSignal } from "./members.js";
import { declareSignal } from "./signals.js";
import { survey } from "./usage.js";

export interface Elaborated {
  design: Design;
  /** The bits of the wires that nothing drives. */
  undriven: Set<Bit>;
  /** The value of the option `reset`. */
  reset: Bit | undefined;
}

export function elaborate(root: Member, source: Source, parameters: string[]): Elaborated {
  const design = new Design(root, source);
  const { logic, netlist, scope: top } = design;
  requireParameters(design, parameters);
  const scopes = design.symbols.scopes.filter(({ isInSubroutine }) => !isInSubroutine);
  const usage = survey(design.symbols.scopes);
  const faults = new Faults();
  const pass = (visit: (design: Design, member: Member) => void) => {
    for (const scope of scopes) {
      for (const member of scope.members) {
        design.enter(scope, member);
        faults.attempt(() => visit(design, member));
      }
    }
  };

  pass(({ scope }, member) => {
    if (member.kind !== "Net" && (member.kind !== "Variable" || member.lifetime !== "Static"))
      return;
    const isShared = scope.kind === "Package" || scope.kind === "CompilationUnit";
    if (!isShared || usage.mentioned.has(member.addr)) declareSignal(design, member, usage);
  });
  const reset = netlist.wires.find(({ variable }) => variable.name === RESET);
  if (reset) {
    reset.isHidden = true;
    design.isChecking = logic.not(logic.firstStep());
  }
  pass(startSignal);
  pass(startProcess);
  for (const signal of design.signals.values()) publishInitial(design, signal);
  pass(({ scope }, member) => {
    if (scope === top) openPort(design, member);
    elaborateMember(design, member);
  });
  for (const { owner, parent, instance } of scopes) {
    if (owner === undefined || parent === undefined) continue;
    design.enter(parent, { ...owner, name: instance.at(-1)?.replace(/\[.*/, "") ?? "" });
    for (const connection of owner.connections)
      faults.attempt(() => connectPort(design, connection));
  }
  openInterfaces(design);
  faults.throwIfAny();

  const undriven = assignDrivers(logic);
  for (const check of design.postponed) faults.attempt(check);
  faults.throwIfAny();
  lowerShadows(logic);
  return { design, undriven, reset: reset && (reset.bits[0] ?? UNKNOWN) };
}

/** slang passes over a value for a parameter that does not exist. */
function requireParameters({ scope, source }: Design, names: string[]): void {
  const open = scope.members
    .filter((each) => each.kind === "Parameter" && !each.isLocal)
    .map(({ name }) => name);
  const missing = names.find((name) => !open.includes(name));
  if (missing === undefined) return;
  const known = open.length > 0 ? `It has ${open.join(", ")}.` : "It has none that can be set.";
  throw new DesignError(
    `The module ${source.top} has no parameter ${missing}. ${known}`,
    source.placeOfName(source.top, missing),
  );
}

/** What the design does not drive of an interface that is a port of the top comes from outside. */
function openInterfaces(design: Design): void {
  const { netlist, source } = design;
  if (source.interfacePorts.length === 0) return;
  const driven = new Set(netlist.drivers.map(({ target }) => netlist.net(target)));
  for (const wire of netlist.wires) {
    const [first = "", ...rest] = wire.variable.path;
    if (rest.length === 0 || !source.interfacePorts.includes(first.replace(/\[.*/, ""))) continue;
    if (wire.bits.some((bit) => driven.has(netlist.net(bit)))) wire.direction = "output";
    else makeInput(design, wire);
  }
}
