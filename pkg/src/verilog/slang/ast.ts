/**
 * The parts of slang's elaborated tree that we read, as its JSON has them. A type is its printed
 * form, and a link is the address of a symbol, a space, and its name. The tree has further kinds
 * of node, and each `switch` over a kind refuses those that it does not know.
 */

export type Link = string;

export function addressOf(link: Link): number {
  return parseInt(link, 10);
}

export function nameIn(link: Link): string {
  return link.slice(link.indexOf(" ") + 1);
}

export interface Attributed {
  attributes?: { name: string; value: string }[];
}

export function attributeOf(node: Attributed, name: string): string | undefined {
  return node.attributes?.findLast((attribute) => attribute.name === name)?.value;
}

type Node<Kind extends string, Fields = unknown> = { kind: Kind } & Fields;

export type Expression = {
  type: string;
  /** Present where slang could evaluate it. */
  constant?: string;
} & (
  | Node<"IntegerLiteral" | "UnbasedUnsizedIntegerLiteral", { value: string }>
  | Node<"StringLiteral", { literal: string }>
  | Node<"NamedValue" | "HierarchicalValue", { symbol: Link }>
  | Node<"ArbitrarySymbol", { symbol: Link }>
  | Node<"UnaryOp", { op: string; operand: Expression }>
  | Node<"BinaryOp", { op: string; left: Expression; right: Expression }>
  | Node<"ConditionalOp", { conditions: Guard[]; left: Expression; right: Expression }>
  | Node<"Inside", { left: Expression; rangeList: Expression[] }>
  | Node<"Dist", { left: Expression; items: { value: Expression }[]; defaultWeight?: unknown }>
  | Node<"ValueRange", { left: Expression; right: Expression; rangeKind: string }>
  | Node<
      "Assignment",
      { left: Expression; right: Expression; isNonBlocking: boolean; timingControl?: Timing }
    >
  | Node<"Concatenation", { operands: Expression[] }>
  | Node<"Replication", { count: Expression; concat: Expression }>
  | Node<
      "Streaming",
      { sliceSize: number; streams?: { operand: Expression; withExpr?: Expression }[] }
    >
  | Node<"ElementSelect", { value: Expression; selector: Expression }>
  | Node<
      "RangeSelect",
      {
        selectionKind: "Simple" | "IndexedUp" | "IndexedDown";
        value: Expression;
        left: Expression;
        right: Expression;
      }
    >
  | Node<"MemberAccess", { member: Link; value: Expression }>
  | Node<
      "Call",
      /** A system function or a built-in method has its name in the place of a link. */
      { subroutine: Link; arguments?: Expression[]; iterExpr?: Expression }
    >
  | Node<"Conversion", { operand: Expression }>
  | Node<"SimpleAssignmentPattern", { elements: Expression[] }>
  | Node<"ReplicatedAssignmentPattern", { count: Expression; elements: Expression[] }>
  | Node<
      "StructuredAssignmentPattern",
      {
        defaultSetter?: Expression;
        memberSetters?: { member: Link; expr: Expression }[];
        typeSetters?: { type: string; expr: Expression }[];
        indexSetters?: { index: Expression; expr: Expression }[];
      }
    >
  | Node<"MinTypMax", { selected: Expression }>
  | Node<"ClockingEvent", { timingControl: Timing }>
  | Node<"EmptyArgument" | "LValueReference" | "UnboundedLiteral">
);

export interface Guard {
  expr: Expression;
  pattern?: unknown;
}

export type Timing =
  | Node<
      "SignalEvent",
      { expr: Expression; edge: "None" | "PosEdge" | "NegEdge" | "BothEdges"; iff?: Expression }
    >
  | Node<"EventList", { events: Timing[] }>
  | Node<"Delay", { expr: Expression }>
  | Node<"ImplicitEvent" | "Delay3">;

export type AssertionKind =
  "Assert" | "Assume" | "CoverProperty" | "CoverSequence" | "Restrict" | "Expect";

/** A sequence or a property. */
export interface AssertionExpression {
  kind: string;
}

export type Statement = Attributed &
  (
    | Node<"Empty" | "Break" | "Continue">
    | Node<"List", { list: Statement[] }>
    | Node<"Block", { blockKind: string; block?: Link; body: Statement }>
    | Node<"ExpressionStatement", { expr: Expression }>
    | Node<"VariableDeclaration", { symbol: Link }>
    | Node<"Return", { expr?: Expression }>
    | Node<"Disable", { target: Expression }>
    | Node<"Conditional", { conditions: Guard[]; ifTrue: Statement; ifFalse?: Statement }>
    | Node<
        "Case",
        {
          condition: "Normal" | "WildcardXOrZ" | "WildcardJustZ" | "Inside";
          expr: Expression;
          items: { expressions: Expression[]; stmt: Statement }[];
          defaultCase?: Statement;
        }
      >
    | Node<
        "ForLoop",
        { initializers: Expression[]; stopExpr?: Expression; steps: Expression[]; body: Statement }
      >
    | Node<"RepeatLoop", { count: Expression; body: Statement }>
    | Node<"WhileLoop" | "DoWhileLoop", { cond: Expression; body: Statement }>
    | Node<"ForeverLoop", { body: Statement }>
    | Node<
        "ForeachLoop",
        { loopDims: { range: string; var?: Of<Member, "Iterator"> }[]; body: Statement }
      >
    | Node<"Timed", { timing: Timing; stmt: Statement }>
    | Node<
        "ImmediateAssertion",
        {
          cond: Expression;
          assertionKind: AssertionKind;
          ifTrue?: Statement;
          ifFalse?: Statement;
        }
      >
    | Node<
        "ConcurrentAssertion",
        {
          propertySpec: AssertionExpression;
          assertionKind: AssertionKind;
          ifTrue?: Statement;
          ifFalse?: Statement;
        }
      >
  );

interface Strengths {
  driveStrength0?: string;
  driveStrength1?: string;
}

export type Direction = "In" | "Out" | "InOut" | "Ref";

export type Member = Attributed & { name: string; addr: number; members?: Member[] } & (
    | Node<"Root" | "CompilationUnit" | "Package" | "StatementBlock" | "Modport">
    | Node<"Instance", { body: Member; connections: Connection[] }>
    | Node<"InstanceBody">
    | Node<"InstanceArray", { range: string }>
    | Node<"GenerateBlock", { isUninstantiated?: boolean }>
    | Node<"GenerateBlockArray">
    | Node<"Parameter" | "Specparam", { type: string; value: string; isLocal?: boolean }>
    | Node<"TypeParameter", { type: string }>
    | Node<"TypeAlias", { target: string }>
    | Node<"EnumType", { baseType: string }>
    | Node<"EnumValue", { value: string }>
    | Node<
        "Port",
        { type: string; direction: Direction; internalSymbol?: Link; initializer?: Expression }
      >
    | Node<"InterfacePort" | "MultiPort">
    | Node<"ModportPort", { internalSymbol?: Link; explicitConnection?: Expression }>
    | Node<
        "Net",
        {
          type: string;
          netType: { name: string };
          initializer?: Expression;
          isImplicit?: boolean;
        } & Strengths
      >
    | Node<
        "Variable",
        { type: string; lifetime: "Static" | "Automatic"; initializer?: Expression; flags?: string }
      >
    | Node<"FormalArgument", { type: string; direction: Direction }>
    | Node<"Iterator", { type: string }>
    | Node<
        "Subroutine",
        {
          returnType: string;
          body: Statement;
          arguments: { addr: number; type: string; direction: Direction }[];
          flags?: string;
        }
      >
    | Node<"ProceduralBlock", { procedureKind: string; body: Statement }>
    | Node<"ContinuousAssign", { assignment: Expression } & Strengths>
    | Node<"PrimitiveInstance", { primitiveType: Link; ports: Expression[] } & Strengths>
    | Node<"NetAlias", { netReferences: Expression[] }>
    | Node<"ClockingBlock", { event: Timing; isDefault?: boolean; isGlobal?: boolean }>
    | Node<"defaultDisable", { expr: Expression }>
  );

export interface Connection {
  port: Member;
  expr?: Expression;
}

/** The nodes of one kind. */
export type Of<Union, Kind extends string> = Union & { kind: Kind };

/** Calls `visit` on each node below one, whatever its kind, unless that gave false for its parent. */
export function walk(
  root: unknown,
  visit: (node: Expression | Statement) => boolean | undefined,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const node = stack.pop();
    if (typeof node !== "object" || node === null) continue;
    if ("kind" in node && visit(node as Expression | Statement) === false) continue;
    for (const child of Object.values(node)) stack.push(child);
  }
}

/** Makes a test of whether a node, or any below it, matches. It remembers its answers. */
export function contains(matches: (node: Expression | Statement) => boolean) {
  const known = new WeakMap<object, boolean>();
  const test = (node: unknown): boolean => {
    if (typeof node !== "object" || node === null) return false;
    let found = known.get(node);
    if (found === undefined) {
      found =
        ("kind" in node && matches(node as Expression | Statement)) ||
        Object.values(node).some(test);
      known.set(node, found);
    }
    return found;
  };
  return test;
}

export function isUserCall(node: Expression | Statement): boolean {
  return node.kind === "Call" && /^\d/.test(node.subroutine);
}

/** A kind of node in words: "ProceduralAssign" is "procedural assign". */
export function describeKind(node: unknown): string {
  return (node as { kind: string }).kind.replace(/\B[A-Z]/g, " $&").toLowerCase();
}
