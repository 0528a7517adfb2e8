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
const DECLARES = /^(reg|wire|input|output|inout|integer|parameter|localparam|genvar|signed|\])$/;

export function lowerDialect(tokens: readonly Token[], hasGlobalClocking: boolean): Token[] {
  const textAt = (at: number) => tokens[at]?.text ?? "";
  const names = new Set(
    tokens.flatMap(({ text }, at) =>
      NEWER_KEYWORDS.has(text) && DECLARES.test(textAt(at - 1)) && /^[,;)=]$/.test(textAt(at + 1))
        ? text
        : [],
    ),
  );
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
    } else if (text === "'" && textAt(at + 1) === "(" && castTypeBefore(result).length > 0) {
      // The tree has one kind of node for a cast and for the widening of an operand, though only a
      // cast extends a sign into an unsigned type. So a cast is written twice, and known by that.
      result.push(token, ...tokensAt(token, "("), ...castTypeBefore(result), token);
      castEnds.add(afterGroup(tokens, at + 1) - 1);
    } else result.push(token);
    if (castEnds.has(at)) result.push(token);
  }
  return result;
}

/** The type that these tokens end in, if it may be an unsigned one. */
function castTypeBefore(tokens: readonly Token[]): Token[] {
  let from = tokens.length - 1;
  if (tokens[from]?.text === ")") {
    for (let depth = 1; depth > 0 && from > 0;) {
      const text = tokens[--from]?.text;
      depth += Number(text === ")") - Number(text === "(");
    }
    return tokens[from - 1]?.text === "type" ? tokens.slice(from - 1) : [];
  }
  if (!isIdentifier(tokens[from]) || /^(void|const|(un)?signed)$/.test(tokens[from]?.text ?? ""))
    return [];
  while (/^(::|\.)$/.test(tokens[from - 1]?.text ?? "")) from -= 2;
  return tokens[from]?.text === "]" ? [] : tokens.slice(from);
}

/** A member of a struct or a class may be `rand` too. */
function isInType(tokens: readonly Token[], at: number): boolean {
  const before = tokens.slice(0, at).findLast(({ text }) => /^([{}]|(end)?class)$/.test(text));
  return before?.text === "{" || before?.text === "class";
}
