/** A first look at how the design uses each variable, before any has its wires. */
import { addressOf, walk, type Expression, type Member, type Statement } from "../slang/ast.js";
import { eventsOf, triggerOf } from "./triggers.js";
import type { Scope } from "./symbols.js";

/** Each set holds the addresses of symbols. */
export interface Usage {
  mentioned: Set<number>;
  counters: Set<number>;
  /** Some index into them is known only at run time. */
  addressed: Set<number>;
  /** They are used whole, or written otherwise than a memory's ports would. */
  irregular: Set<number>;
}

type Writer = "initial" | "clocked" | "other";

export function survey(scopes: Scope[]): Usage {
  const usage: Usage = {
    mentioned: new Set(),
    counters: new Set(),
    addressed: new Set(),
    irregular: new Set(),
  };
  const indices: [array: number, index: Expression][] = [];
  for (const member of scopes.flatMap(({ members }) => members)) {
    const writer = writerOf(member);
    const visit = (node: Expression | Statement): boolean => {
      if ("constant" in node) return false;
      if (node.kind === "ForeachLoop") {
        walk(node.body, visit);
        return false;
      }
      const symbol = symbolOf(node);
      if (symbol !== undefined) {
        usage.mentioned.add(symbol);
        usage.irregular.add(symbol);
      } else if (node.kind === "ElementSelect") {
        const array = symbolOf(node.value);
        if (array === undefined) return true;
        usage.mentioned.add(array);
        indices.push([array, node.selector]);
        walk(node.selector, visit);
        return false;
      } else if (node.kind === "Call" && node.subroutine.startsWith("$readmem")) return false;
      else if (node.kind === "ForLoop") {
        for (const each of node.initializers)
          usage.counters.add((each.kind === "Assignment" && symbolOf(each.left)) || 0);
      } else if (node.kind === "UnaryOp" && node.op.endsWith("crement") && writer !== "initial")
        for (const target of targetsOf(node.operand)) usage.irregular.add(target);
      else if (
        node.kind === "Assignment" &&
        writer !== "initial" &&
        !(writer === "clocked" && node.isNonBlocking)
      )
        for (const target of targetsOf(node.left)) usage.irregular.add(target);
      return true;
    };
    walk(codeOf(member), visit);
  }

  for (const member of scopes.flatMap(({ members }) => members)) {
    const isAutomatic = member.kind === "Variable" && member.lifetime === "Automatic";
    if (isAutomatic || member.kind === "Iterator") usage.counters.add(member.addr);
    if ((member.kind === "Port" || member.kind === "ModportPort") && member.internalSymbol)
      usage.irregular.add(addressOf(member.internalSymbol));
  }
  for (const [array, index] of indices) {
    walk(index, (node) => {
      if ("constant" in node) return false;
      const symbol = symbolOf(node);
      if (symbol !== undefined && !usage.counters.has(symbol)) usage.addressed.add(array);
      return true;
    });
  }
  return usage;
}

/** All of a member but the members in it, which have scopes of their own. */
function codeOf(member: Member): unknown {
  if (member.kind === "Instance") return member.connections.map(({ expr }) => expr);
  if (member.kind === "InstanceArray") return member.members?.map(codeOf);
  return { ...member, members: undefined };
}

function writerOf(member: Member): Writer {
  if (member.kind !== "ProceduralBlock") return "other";
  if (member.procedureKind === "Initial") return "initial";
  const [event, ...others] = eventsOf(triggerOf(member.body).timing);
  return event && event.edge !== "None" && others.length === 0 ? "clocked" : "other";
}

function symbolOf(node: Expression | Statement): number | undefined {
  return node.kind === "NamedValue" || node.kind === "HierarchicalValue"
    ? addressOf(node.symbol)
    : undefined;
}

function targetsOf(left: Expression): number[] {
  if (left.kind === "Concatenation") return left.operands.flatMap(targetsOf);
  if (left.kind === "Streaming")
    return (left.streams ?? []).flatMap(({ operand }) => targetsOf(operand));
  if (left.kind === "ElementSelect" || left.kind === "RangeSelect" || left.kind === "MemberAccess")
    return targetsOf(left.value);
  const symbol = symbolOf(left);
  return symbol === undefined ? [] : [symbol];
}
