/** Rewrites, token by token, what slang would not read or its tree would not tell. */
import { afterGroup, isIdentifier, tokensAt, type Token } from "./tokens.js";

/** Yosys's formal functions, as slang must know them. The first two widen to their context. */
export const SYSTEM_FUNCTIONS = [
  "function logic signed $anyconst()",
  "function logic signed $anyseq()",
  "function bit $initstate()",
  "function bit $kstep_global_clock()",
];

/** Keywords of SystemVerilog that older Verilog may use as names. */
const NEWER_KEYWORDS = new Set(
  `accept_on alias before bins binsof bit break byte chandle checker class clocking const constraint
  context continue cover covergroup coverpoint cross dist do enum eventually expect export extends
  extern final first_match foreach global iff implements implies import inside int interconnect
  interface intersect let local logic longint matches modport nettype new nexttime null package
  packed priority program property protected pure rand randc ref restrict return sequence shortint
  soft solve static string strong struct super tagged this throughout timeunit type union unique
  until var virtual void weak wildcard with within`.split(/\s+/),
);
/** Before a parenthesis, one of these names an instance or a function. */
const NEVER_CALLED = /^(alias|before|bins|context|cross|dist|global|local|pure|ref|super|this)$/;
/** These may stand alone in a list of arguments. */
const MAY_BE_LISTED = /^(bit|byte|chandle|int|logic|longint|null|shortint|string|this)$/;
const DECLARES = /^(reg|wire|input|output|inout|integer|parameter|localparam|genvar|signed|\])$/;

export function lowerDialect(tokens: readonly Token[], hasGlobalClocking: boolean): Token[] {
  const textAt = (at: number) => tokens[at]?.text ?? "";
  const isName = ({ text }: Token, at: number) =>
    textAt(at + 1) === "("
      ? NEVER_CALLED.test(text)
      : NEWER_KEYWORDS.has(text) &&
        (DECLARES.test(textAt(at - 1)) || (textAt(at - 1) === "," && !MAY_BE_LISTED.test(text))) &&
        /^[,;)=]$/.test(textAt(at + 1));
  const names = new Set(tokens.filter(isName).map(({ text }) => text));
  const result: Token[] = [];
  const castEnds = new Set<number>();
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    const { text } = token;
    const isPortName = textAt(at - 1) === "." && /^[(,]$/.test(textAt(at - 2));
    if (names.has(text) || (isPortName && NEWER_KEYWORDS.has(text))) {
      result.push({ ...token, text: `\\${text}` });
    } else if (
      text === "rand" &&
      /^(const|reg|logic|bit|wire)$/.test(textAt(at + 1)) &&
      !isInType(tokens, at)
    ) {
      const isConstant = textAt(at + 1) === "const";
      result.push(...tokensAt(token, isConstant ? "(* anyconst *)" : "(* anyseq *)"));
      if (isConstant) at++;
    } else if (
      /^\$any(const|seq)$/.test(text) &&
      textAt(at + 1) === "(" &&
      textAt(at + 2) !== ")"
    ) {
      const end = afterGroup(tokens, at + 1);
      const width = tokens.slice(at + 1, end);
      result.push(...tokensAt(token, "$unsigned("), ...width, ...tokensAt(token, `'(${text}))`));
      at = end - 1;
    } else if (text === "$global_clock" && !hasGlobalClocking) {
      const hasEdge = /^(pos|neg)edge$/.test(textAt(at - 1));
      const event = `${hasEdge ? "" : "posedge "}$kstep_global_clock()`;
      result.push(...tokensAt(token, textAt(at - 1) === "@" ? `(${event})` : event));
    } else if (isCast(tokens, at)) {
      // The tree has one kind of node for a cast and for the widening of an operand, though only a
      // cast extends a sign into an unsigned type. So `T'(x)` becomes `T'((0:x:0))`, which tells.
      result.push(...tokensAt(token, "((0:").map((each) => ({ ...each, isSpaced: false })));
      castEnds.add(afterGroup(tokens, at) - 1);
    } else if (castEnds.has(at)) {
      result.push(...tokensAt(token, ":0))"));
    } else if (!isSpareComma(tokens, at)) result.push(token);
  }
  return result;
}

/** Yosys passes over an empty item among parameters or at the end of a list, as an `ifdef leaves. */
function isSpareComma(tokens: readonly Token[], at: number): boolean {
  const [comma, next, after] = [0, 1, 2].map((ahead) => tokens[at + ahead]?.text);
  return comma === "," && (next === ")" || (next === "," && after?.includes("param") === true));
}

/** Whether this parenthesis opens a cast of something that may be a signed name or call. */
function isCast(tokens: readonly Token[], at: number): boolean {
  const [type, tick, opening, first] = [-2, -1, 0, 1].map((ahead) => tokens[at + ahead]);
  return (
    opening?.text === "(" &&
    tick?.text === "'" &&
    (type?.text === ")" || (isIdentifier(type) && type?.text !== "void")) &&
    !/^[{']/.test(first?.text ?? "")
  );
}

/** A member of a struct or a class may be `rand` too. */
function isInType(tokens: readonly Token[], at: number): boolean {
  const before = tokens.slice(0, at).findLast(({ text }) => /^([{}]|(end)?class)$/.test(text));
  return before?.text === "{" || before?.text === "class";
}
