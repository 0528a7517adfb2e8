/** Splits Verilog into tokens, without preprocessing it: every branch of an `ifdef is there. */

export interface Token {
  text: string;
  /** The position in the file's text. */
  start: number;
  line: number;
  column: number;
  /** The macro in whose definition it stands. */
  macro: string | undefined;
}

const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\\n])*"|\\\n|\\\S+|`?[\w$]+|\|[-=]>|##|::|\n|[^ \t]/g;

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart] = [1, 0];
  let macro: string | undefined;
  for (const { 0: word, index: start } of text.matchAll(TOKEN)) {
    if (word === "\n") macro = undefined;
    else if (tokens.at(-1)?.text === "`define") macro ??= word;
    // A comment that never ends stays, to be complained of.
    const isBlank = /^(\\?\n|\/\/)/.test(word) || (word.startsWith("/*") && word.endsWith("*/"));
    if (!isBlank) tokens.push({ text: word, start, line, column: start - lineStart + 1, macro });
    for (let at = word.indexOf("\n"); at >= 0; at = word.indexOf("\n", at + 1)) {
      line++;
      lineStart = start + at + 1;
    }
  }
  return tokens;
}

export function isIdentifier(token: Token | undefined): token is Token {
  return token !== undefined && /^[A-Za-z_\\]/.test(token.text);
}

/** An escaped identifier is the same as its plain spelling. */
export function nameOf({ text }: Token): string {
  return text.replace(/^\\/, "");
}
