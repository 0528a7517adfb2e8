/** The properties as they are written, against which those that Yosys keeps are counted. */
import type { SourceLine } from "../types.js";
import type { SourceFile } from "./files.js";
import { isIdentifier, type Token } from "./tokens.js";

export interface Written {
  file: SourceFile;
  /** The keyword, or the macro that holds one. */
  token: Token;
  /** The label and its colon. */
  label: [Token, Token] | undefined;
}

/** The text that Yosys took for a statement. */
export interface Span extends SourceLine {
  column: number;
  lastLine: number;
}

const KEYWORDS = ["assert", "assume", "cover", "restrict"];

export function findStatements(files: readonly SourceFile[]): Written[] {
  const tokens = files.flatMap((file) => file.tokens);
  const words = new Set(KEYWORDS);
  const inMacros = tokens.filter(({ macro }) => macro !== undefined);
  for (let known = 0; known < words.size;) {
    known = words.size;
    for (const { text, macro = "" } of inMacros) if (words.has(text)) words.add(`\`${macro}`);
  }
  // An item of a `case` looks like a label, but is declared somewhere.
  const startsLabel = (at: number) =>
    tokens[at + 1]?.text === ":" && words.has(tokens[at + 2]?.text ?? "");
  const declared = new Set(tokens.filter((_, at) => !startsLabel(at)).map(({ text }) => text));
  declared.add("default");

  return files.flatMap((file) =>
    file.tokens.flatMap((token, at): Written[] => {
      if (token.macro !== undefined || !words.has(token.text)) return [];
      const [name, colon] = [file.tokens[at - 2], file.tokens[at - 1]];
      const isLabel = colon?.text === ":" && isIdentifier(name) && !declared.has(name.text);
      return [{ file, token, label: isLabel ? [name, colon] : undefined }];
    }),
  );
}

/** Pairs each span with the statement that it starts nearest to. Macros shift columns. */
export function matchSpans(written: readonly Written[], spans: Iterable<Span>): Map<Span, Written> {
  const open = new Map<string, Set<Written>>();
  for (const statement of written) {
    const key = `${statement.token.line} ${statement.file.name}`;
    open.set(key, (open.get(key) ?? new Set<Written>()).add(statement));
  }
  const matches = new Map<Span, Written>();
  for (const span of spans) {
    const distance = ({ token }: Written) => Math.abs(token.column - span.column);
    for (let line = span.line; line <= span.lastLine && !matches.has(span); line++) {
      const candidates = open.get(`${line} ${span.file}`);
      const [nearest] = [...(candidates ?? [])].sort((a, b) => distance(a) - distance(b));
      if (nearest && candidates?.delete(nearest)) matches.set(span, nearest);
    }
  }
  return matches;
}
