/**
 * The lexer for all that reads Verilog text. Most operators stay in pieces of one character: the
 * text for slang keeps tokens adjacent where they were, so it sees them whole.
 */
import type { SourcePlace } from "../types.js";

/** The part of a file that a token, or the use of a macro, takes up. */
export interface Span extends SourcePlace {
  start: number;
  end: number;
}

export interface Token extends Span {
  text: string;
  /** White space or a comment comes before it. */
  isSpaced: boolean;
  /** A line break that no backslash escapes comes before it, which ends a `define. */
  startsLine: boolean;
  /** The number of the `translate_off` region of its file that it stands in, or 0. */
  region: number;
  /** The outermost use of a macro that it came out of. */
  use?: Span | undefined;
}

const BLANK = /[^\S\n]+|\\[^\S\n]*\n|\n|\/\/.*|\/\*[^]*?\*\//y;
const WORD =
  /"""(?:\\[^]|[^\\])*?"""|"(?:\\[^]|[^"\\\n])*"|\\\S+|`\\`"|`["`]|`?[\w$]+|'[sS]?[bodhBODH][\w?]*|\/\*|::|##|[^]/uy;
const PRAGMA = /^\/[/*]\s*(?:synopsys|synthesis|pragma|cadence)\s+(?:translate|synthesis)_(off|on)/;

export function tokenize(text: string, file: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, regions, region] = [1, 0, 0, 0];
  let [isSpaced, startsLine, continues] = [true, true, false];
  for (let start = 0; start < text.length;) {
    BLANK.lastIndex = WORD.lastIndex = start;
    const blank = BLANK.exec(text)?.[0];
    const word = blank ?? WORD.exec(text)?.[0] ?? " ";
    const end = start + word.length;
    if (blank === undefined) {
      const column = start - lineStart + 1;
      tokens.push({ text: word, file, line, column, start, end, isSpaced, startsLine, region });
      // What follows a comment that never ends is no code.
      if (word === "/*") break;
      isSpaced = startsLine = false;
    } else {
      isSpaced = true;
      if (blank === "\n" && !continues) startsLine = true;
      continues = blank.startsWith("//") && blank.endsWith("\\");
      const pragma = blank.startsWith("/") ? PRAGMA.exec(blank)?.[1] : undefined;
      if (pragma) region = pragma === "off" ? ++regions : 0;
    }
    for (let at = word.indexOf("\n"); at >= 0; at = word.indexOf("\n", at + 1)) {
      line++;
      lineStart = start + at + 1;
    }
    start = end;
  }
  return tokens;
}

/** Tokens of ours, which errors place at one of the user's. */
export function tokensAt(place: Token, text: string): Token[] {
  return tokenize(text, place.file).map((token) => ({
    ...place,
    text: token.text,
    isSpaced: token.isSpaced,
  }));
}

export function joinTokens(tokens: readonly Token[]): string {
  return tokens.map(({ text, isSpaced }, at) => (isSpaced && at > 0 ? ` ${text}` : text)).join("");
}

/** Keywords count too. */
export function isIdentifier(token: Token | undefined): boolean {
  return token !== undefined && /^[A-Za-z_\\]/.test(token.text);
}

/** An escaped identifier is the same as its plain spelling. */
export function nameOf({ text }: Token): string {
  return text.startsWith("\\") ? text.slice(1) : text;
}

export function placeOf({ file, line, column }: SourcePlace): SourcePlace {
  return { file, line, column };
}

export const OPENING = new Set(["(", "[", "{"]);
export const CLOSING = new Set([")", "]", "}"]);

/** The position after the bracket that closes the one at `from`, or the end. */
export function afterGroup(tokens: readonly Token[], from: number): number {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    const text = tokens[at]?.text ?? "";
    if (OPENING.has(text)) depth++;
    else if (CLOSING.has(text)) depth--;
    if (depth <= 0) return at + 1;
  }
  return tokens.length;
}

/** Splits a list at the commas that no bracket encloses. */
export function splitList(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (OPENING.has(token.text)) depth++;
    else if (CLOSING.has(token.text)) depth--;
    if (token.text === "," && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items;
}

/** The position after the last token of the logical line that `from` is on. */
export function afterLine(tokens: readonly Token[], from: number): number {
  let at = from + 1;
  while (tokens[at]?.startsLine === false) at++;
  return at;
}

export const PROPERTY_KEYWORDS = new Set(["assert", "assume", "cover", "restrict", "expect"]);

/** Whether an assertion, an assumption or a cover starts here. */
export function startsProperty(tokens: readonly Token[], at: number): boolean {
  return (
    PROPERTY_KEYWORDS.has(tokens[at]?.text ?? "") &&
    tokens[at - 1]?.text !== "." &&
    /^([(#]|property|sequence|final)$/.test(tokens[at + 1]?.text ?? "")
  );
}
