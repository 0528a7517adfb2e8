/** What each member of a module adds to the netlist. */
import { addressOf, attributeOf, contains, describeKind } from "../slang/ast.js";
import type { Expression, Member, Of } from "../slang/ast.js";
import { hasEffects } from "./checks.js";
import { elaborateClocked } from "./clocked.js";
import { resolveEvents } from "./clocks.js";
import { assignContinuously, elaborateCombinational } from "./combinational.js";
import { aliasNets, connectGate } from "./connections.js";
import type { Design, Signal } from "./design.js";
import { timingError } from "./expressions.js";
import { checkInitialBlock, initialize, runInitialBlock } from "./initial.js";
import { drive } from "./outcomes.js";
import { wiresOf, type Declared } from "./signals.js";
import { startRun } from "./start-run.js";
import { triggerOf } from "./triggers.js";

/** These declare, or have scopes of their own. Any kind that is not known may hold a property. */
const PASSIVE = new Set(
  `AssertionPort Checker ClassType ClockingBlock CompilationUnit CovergroupType DefParam Definition
  ElabSystemTask EmptyMember EnumType EnumValue ExplicitImport FormalArgument ForwardingTypedef
  GenerateBlock GenerateBlockArray GenericClassDef Genvar Instance InstanceArray InterfacePort Iterator
  LetDecl MethodPrototype Modport ModportClocking ModportPort MultiPort NetType Package Parameter Port
  Primitive Property Sequence SpecifyBlock Specparam StatementBlock Subroutine TransparentMember
  TypeAlias TypeParameter Variable WildcardImport defaultDisable`.split(/\s+/),
);

const reportsError = contains(
  (node) => node.kind === "Call" && /^\$(error|fatal)$/.test(node.subroutine),
);

/** The first pass: the initial value of a declaration, or the attribute that makes it free. */
export function startSignal(design: Design, member: Member): void {
  if (
    member.kind === "Port" &&
    member.direction !== "In" &&
    member.initializer &&
    member.internalSymbol
  ) {
    const signal = design.signals.get(addressOf(member.internalSymbol));
    if (signal) initialize(design, signal, member.initializer);
  }
  const signal = design.signals.get(member.addr);
  if (signal === undefined || (member.kind !== "Net" && member.kind !== "Variable")) return;
  const freedom = freedomOf(member);
  if (freedom) makeFree(design, signal, freedom);
  else if (member.kind === "Variable" && member.initializer)
    initialize(design, signal, member.initializer);
  if (attributeOf(member, "gclk") !== undefined) design.netlist.globalClocks.push(...signal.bits);
}

function freedomOf(member: Declared): string | undefined {
  const named = (value: Expression | undefined): string | undefined => {
    if (value?.kind === "Conversion") return named(value.operand);
    return value?.kind === "Call" ? value.subroutine.slice(1) : undefined;
  };
  const names = [
    ...(member.attributes ?? []).map(({ name }) => name),
    member.kind === "Variable" && named(member.initializer),
  ];
  return names.find((name) => name && /^(any|all)(const|seq)$/.test(name)) || undefined;
}

function makeFree(design: Design, signal: Signal, freedom: string): void {
  if (freedom.startsWith("all")) throw design.unsupported(freedom);
  for (const wire of wiresOf(design, signal)) {
    const kind = freedom === "anyconst" ? "constant" : "input";
    drive(design, wire.bits, design.netlist.addCell(kind, [], wire.bits.length, { wire }).output);
  }
}

/** The second pass, since a register needs its initial value when it is made. */
export function startProcess(design: Design, member: Member): void {
  if (
    member.kind === "ProceduralBlock" &&
    member.procedureKind === "Initial" &&
    (hasEffects(member.body) || reportsError(member.body))
  )
    runInitialBlock(design, member.body);
}

export function elaborateMember(design: Design, member: Member): void {
  if (
    "driveStrength0" in member &&
    [member.driveStrength0, member.driveStrength1].some((each) => each !== "Strong")
  )
    throw design.unsupported("drive strengths");
  switch (member.kind) {
    case "Net": {
      const [signal, value] = [design.signals.get(member.addr), member.initializer];
      if (signal && value)
        assignContinuously(design, value, (run) => drive(design, signal.bits, run.value(value)));
      break;
    }
    case "ContinuousAssign":
      assignContinuously(design, member.assignment, (run) => run.value(member.assignment));
      break;
    case "ProceduralBlock":
      if (hasEffects(member.body) || reportsError(member.body)) elaborateProcess(design, member);
      break;
    case "PrimitiveInstance":
      connectGate(design, member);
      break;
    case "NetAlias":
      aliasNets(design, member);
      break;
    case "InstanceArray":
      for (const gate of member.members ?? [])
        if (gate.kind !== "Instance") elaborateMember(design, gate);
      break;
    default:
      if (!PASSIVE.has(member.kind)) throw design.unsupported(`a ${describeKind(member)}`);
  }
}

function elaborateProcess(
  design: Design,
  { procedureKind, body: whole }: Of<Member, "ProceduralBlock">,
): void {
  if (procedureKind === "Final") return;
  if (procedureKind === "Initial") {
    checkInitialBlock(design, whole);
    return;
  }
  const { timing, body } = triggerOf(whole);
  const header = startRun(design, "combinational");
  const events = resolveEvents(header, timing);
  if (timing === undefined) {
    if (procedureKind === "Always" && !body.kind.endsWith("Assertion"))
      throw design.error(
        "This always block needs an event control at its start, such as @(posedge clk) or @*.",
      );
    elaborateCombinational(design, body, "all");
  } else if (timing.kind === "ImplicitEvent") elaborateCombinational(design, body, "mentioned");
  else if (events.length === 0) throw timingError(header);
  else if (events.every(({ edge }) => edge === "None"))
    elaborateCombinational(design, body, events);
  else elaborateClocked(design, body, events);
}
