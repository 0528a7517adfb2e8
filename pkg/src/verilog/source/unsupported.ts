/** What Yosys cannot read, in words that say what to write instead. */
import type { SourceFile } from "./files.js";
import type { Token } from "./tokens.js";

/** Why Yosys must not pass over this token, as it would without a word. */
export function objectionTo(
  { text }: Token,
  at: number,
  tokens: readonly Token[],
): string | undefined {
  if (text === "`include" && tokens[at + 1]?.text[0] === "`") {
    return "An `include through a macro would hide that file's properties. Name the file in quotes.";
  }
  if (text === "bind") {
    return "Yosys would ignore this `bind`, and so its properties. Instantiate the module instead.";
  }
  if (text.startsWith("/*")) return "This comment never ends.";
  if (!/^[^ -~]/.test(text)) return undefined;
  const code = text.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return `The character U+${code} is not Verilog.`;
}

const CONCURRENT = [
  "Yosys does not read concurrent assertions. Write an immediate one in a clocked block:",
  "  a |-> b         always @(posedge clk) if (a) assert (b);",
  "  a |=> b         always @(posedge clk) if (started && $past(a)) assert (b);",
  "  a |-> ##2 b     always @(posedge clk) if ($past(started) && started && $past(a, 2)) assert (b);",
  "  disable iff (r) if (!r) before the assertion",
  "  where           reg started = 0; always @(posedge clk) started <= 1;",
].join("\n");

const TEMPORAL = /^(property|sequence|clocking|iff|\|[-=]>|##)$/;

/** Advice for a syntax error on this line. */
export function adviceFor({ tokens }: SourceFile, line: number): string | undefined {
  const onLine = tokens.filter((token) => token.line === line);
  const objection = onLine.map(objectionTo).find((found) => found !== undefined);
  if (objection !== undefined) return objection;
  const before = tokens.filter((token) => token.line < line);
  const statement = [
    ...before.slice(before.findLastIndex(({ text }) => text === ";") + 1),
    ...onLine,
  ];
  const texts = statement.map(({ text }) => text);
  if (
    texts.includes("assert") &&
    texts.includes("else") &&
    texts.some((text) => /^\$(error|fatal|warning|display)$/.test(text))
  ) {
    return "Yosys does not read an `else` after an assertion. Leave it out.";
  }
  const isTemporal = (text: string, at: number) =>
    TEMPORAL.test(text) && (texts[at + 1] !== "(" || text !== "property" || texts[at + 2] === "@");
  return texts.some(isTemporal) ? CONCURRENT : undefined;
}
