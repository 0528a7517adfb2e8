/** Writes tokens as the one file that slang reads, and finds the token at a place in it. */
import type { Token } from "./tokens.js";

export class Text {
  readonly #lines: Token[][] = [];
  readonly #texts: string[] = [];
  readonly #columns: number[][] = [];

  /** Starts a line, and another wherever the source does. */
  write(tokens: readonly Token[]): void {
    let last: Token | undefined;
    for (const token of tokens) {
      const isSpaced = token.isSpaced || last?.text.startsWith("\\") === true;
      if (!last || (isSpaced && last.line !== token.line)) this.#startLine();
      const at = this.#texts.length - 1;
      const before = `${this.#texts[at] ?? ""}${isSpaced ? " " : ""}`;
      this.#lines[at]?.push(token);
      this.#columns[at]?.push(before.length + 1);
      this.#texts[at] = before + (token.text.startsWith('"') ? toAscii(token.text) : token.text);
      last = token;
    }
  }

  #startLine(): void {
    this.#lines.push([]);
    this.#columns.push([]);
    this.#texts.push("");
  }

  toString(): string {
    return `${this.#texts.join("\n")}\n`;
  }

  /** Both count from 1. Past the end it is the last token. */
  tokenAt(line: number, column: number): Token | undefined {
    const at = this.#columns[line - 1]?.findLastIndex((start) => start <= column);
    return at === undefined ? this.#lines.at(-1)?.at(-1) : this.#lines[line - 1]?.[Math.max(0, at)];
  }
}

/** A string on one line, and of one byte for each character, so that slang's columns are ours. */
function toAscii(literal: string): string {
  return literal.replaceAll("\\\n", "").replace(/[^ -~]/gu, escapeBytes);
}

/** Text as it may stand in a Verilog string, whatever it holds: each byte in octal. */
export function escapeBytes(text: string): string {
  const bytes = new TextEncoder().encode(text);
  return Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}
