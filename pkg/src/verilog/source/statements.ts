/** The properties as they are written, against which those that Yosys keeps are counted. */
import type { SourceLine } from "../types.js";
import type { SourceFile } from "./files.js";
import { isIdentifier, type Token } from "./tokens.js";

export interface Written {
  file: SourceFile;
  /** The keyword, or the macro that holds one. */
  token: Token;
  /** The parenthesis that closes it. */
  last: Token;
  /** The label and its colon. */
  label: [Token, Token] | undefined;
}

/** The text that Yosys took for something. */
export interface Span extends SourceLine {
  lastLine: number;
  lastColumn: number;
}

const KEYWORDS = ["assert", "assume", "cover", "restrict"];
/** Macros that use each other could otherwise count without end. */
const [MAX_IN_MACRO, MAX_NESTING] = [256, 64];

export function findStatements(files: readonly SourceFile[]): Written[] {
  const tokens = files.flatMap((file) => file.tokens);
  const counts = countStatements(tokens);
  // An item of a `case` looks like a label, but is declared somewhere.
  const startsLabel = (at: number) =>
    tokens[at + 1]?.text === ":" && counts.has(tokens[at + 2]?.text ?? "");
  const declared = new Set(tokens.filter((_, at) => !startsLabel(at)).map(({ text }) => text));
  declared.add("default");

  return files.flatMap((file) =>
    file.tokens.flatMap((token, at): Written[] => {
      const length = token.macro === undefined ? counts.get(token.text) : undefined;
      if (length === undefined) return [];
      const [name, colon] = [file.tokens[at - 2], file.tokens[at - 1]];
      const isLabel = colon?.text === ":" && isIdentifier(name) && !declared.has(name.text);
      const last = closing(file.tokens, at) ?? token;
      return Array.from({ length }, (_, rank) => ({
        file,
        token,
        last,
        label: isLabel && rank === 0 ? [name, colon] : undefined,
      }));
    }),
  );
}

/** By keyword and macro. One that has several definitions counts as the least that has any. */
function countStatements(tokens: readonly Token[]): Map<string, number> {
  const definitions: { name: string; body: string[] }[] = [];
  for (const [at, { text, macro }] of tokens.entries()) {
    if (tokens[at - 1]?.text === "`define") definitions.push({ name: `\`${text}`, body: [] });
    else if (macro !== undefined) definitions.at(-1)?.body.push(text);
  }
  const keywords = KEYWORDS.map((word) => [word, 1] as const);
  let counts = new Map<string, number>(keywords);
  for (let depth = 0; depth < MAX_NESTING; depth++) {
    const next = new Map<string, number>(keywords);
    for (const { name, body } of definitions) {
      const count = body.reduce((sum, text) => sum + (counts.get(text) ?? 0), 0);
      if (count > 0) next.set(name, Math.min(count, next.get(name) ?? MAX_IN_MACRO));
    }
    if ([...next].every(([name, count]) => counts.get(name) === count)) break;
    counts = next;
  }
  return counts;
}

function closing(tokens: readonly Token[], keyword: number): Token | undefined {
  let at = keyword + (/^(property|final)$/.test(tokens[keyword + 1]?.text ?? "") ? 2 : 1);
  if (tokens[at]?.text !== "(") return undefined;
  for (let depth = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === "(") depth++;
    else if (text === ")" && --depth === 0) break;
  }
  return tokens[at];
}

/**
 * Pairs spans with statements by where they end. A span's start is of no use: Yosys starts an
 * unlabelled `assert property` at the token before it, and a macro where its arguments end.
 */
export function matchSpans(written: readonly Written[], spans: Iterable<Span>): Map<Span, Written> {
  const lines = new Map<string, { statements: Written[]; spans: Span[] }>();
  for (const statement of written) {
    const key = `${statement.last.line} ${statement.file.name}`;
    if (!lines.has(key)) lines.set(key, { statements: [], spans: [] });
    lines.get(key)?.statements.push(statement);
  }
  for (const span of spans) lines.get(`${span.lastLine} ${span.file}`)?.spans.push(span);

  const matches = new Map<Span, Written>();
  for (const { statements, spans: ending } of lines.values()) {
    // Macros shift columns, so those decide only which statements are left over.
    let [next, spare] = [0, statements.length - ending.length];
    for (const span of ending.sort((a, b) => a.lastColumn - b.lastColumn)) {
      const distance = (at: number) =>
        Math.abs((statements[at]?.last.column ?? Infinity) - span.lastColumn);
      for (; spare > 0 && distance(next + 1) < distance(next); spare--) next++;
      const statement = statements[next++] ?? statements.at(-1);
      if (statement) matches.set(span, statement);
    }
  }
  return matches;
}
