/** A concurrent assertion in slang's syntax tree. Names are resolved, and arguments substituted. */
import type { Expression, Timing } from "../slang/ast.js";

export interface Bounds {
  min: number;
  max: number | "$";
}

export interface Repetition extends Bounds {
  kind: "Consecutive" | "Nonconsecutive" | "GoTo";
}

export interface LocalVariable {
  name: string;
  addr: number;
  type: string;
  initializer?: Expression;
}

/** A use of a named sequence or property, or of an argument that is one. */
export interface Instance {
  kind: "AssertionInstance";
  symbol: string;
  body: Assertion;
  isRecursiveProperty: boolean;
  localVars: LocalVariable[];
}

export type Unary = Partial<Bounds> & {
  kind: "Unary";
  op: "Not" | "NextTime" | "SNextTime" | "Always" | "SAlways" | "Eventually" | "SEventually";
  expr: Assertion;
};

export interface Binary {
  kind: "Binary";
  op:
    | "And"
    | "Or"
    | "Intersect"
    | "Throughout"
    | "Within"
    | "Iff"
    | "Implies"
    | `${"" | "S"}Until${"" | "With"}`
    | `${"" | "Non"}Overlapped${"Implication" | "FollowedBy"}`;
  left: Assertion;
  right: Assertion;
}

export type Assertion =
  | Unary
  | Binary
  | { kind: "Simple"; expr: Expression | Instance; repetition?: Repetition }
  | { kind: "SequenceConcat"; elements: (Bounds & { sequence: Assertion })[] }
  | {
      kind: "SequenceWithMatch";
      expr: Assertion;
      repetition?: Repetition;
      matchItems: Expression[];
    }
  | { kind: "FirstMatch"; seq: Assertion; matchItems: Expression[] }
  | { kind: "Clocking"; clocking: Timing; expr: Assertion }
  | { kind: "StrongWeak"; expr: Assertion; strength: "strong" | "weak" }
  | {
      kind: "Abort";
      condition: Expression;
      expr: Assertion;
      action: "accept" | "reject";
      isSync: boolean;
    }
  | { kind: "Conditional"; condition: Expression; if: Assertion; else?: Assertion }
  | {
      kind: "Case";
      expr: Expression;
      items: { expressions: Expression[]; body: Assertion }[];
      defaultCase?: Assertion;
    }
  | { kind: "DisableIff"; condition: Expression; expr: Assertion };

export function isInstance(expression: Expression | Instance): expression is Instance {
  return expression.kind === "AssertionInstance";
}

/** `and`, `or` and names serve for both sequences and properties. */
export function isSequence(node: Assertion): boolean {
  switch (node.kind) {
    case "Simple":
      return !isInstance(node.expr) || isSequence(node.expr.body);
    case "Clocking":
      return isSequence(node.expr);
    case "Binary":
      return node.op === "And" || node.op === "Or"
        ? isSequence(node.left) && isSequence(node.right)
        : ["Intersect", "Throughout", "Within"].includes(node.op);
    default:
      return ["SequenceConcat", "SequenceWithMatch", "FirstMatch"].includes(node.kind);
  }
}
