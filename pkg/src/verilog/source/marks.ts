/**
 * slang's tree says nothing of the source. So each statement and process gets the attribute
 * `kstep`, whose value is the number of a mark that has its place. That takes only a skeleton of
 * the grammar: where statements start. All else, and every syntax error, is left to slang.
 */
import type { Library } from "./files.js";
import { afterGroup, isIdentifier, joinTokens, nameOf, OPENING } from "./tokens.js";
import { placeOf, startsProperty, tokensAt, type Token } from "./tokens.js";
import type { Mark } from "./types.js";

/** slang's tree for a chain of `else if` is as deep as that is long, so a longer one becomes a case. */
const MAX_CHAIN = 16;
const MAX_MACRO_TEXT = 1000;

const PROCESS = /^(always(_comb|_ff|_latch)?|initial|final)$/;
const CASE = /^case[xz]?$/;
const CLOSER =
  /^(end(case|function|task|module|interface|package|generate|program)?|join(_any|_none)?)$/;
/** These hold no statement of the design. */
const OPAQUE = new Map(
  ["property", "sequence", "class", "specify", "covergroup", "table"].map((word) => [
    word,
    `end${word.replace("cover", "")}`,
  ]),
);

/** Adds to `marks`, and gives the tokens with their attributes and without the labels of properties. */
export function markUnit(tokens: readonly Token[], marks: Mark[], library: Library): Token[] {
  return new Marker(tokens, marks, library).run();
}

class Marker {
  readonly #tokens: readonly Token[];
  readonly #marks: Mark[];
  readonly #library: Library;
  readonly #before = new Map<number, string>();
  readonly #replaced = new Map<number, string>();
  #at = 0;
  #runsAlways = true;

  constructor(tokens: readonly Token[], marks: Mark[], library: Library) {
    this.#tokens = tokens;
    this.#marks = marks;
    this.#library = library;
  }

  run(): Token[] {
    this.#items();
    return this.#tokens.flatMap((token, at) => {
      const [before, replaced] = [this.#before.get(at), this.#replaced.get(at)];
      if (before === undefined && replaced === undefined) return token;
      const rest =
        replaced === undefined ? [{ ...token, isSpaced: true }] : tokensAt(token, replaced);
      return [...tokensAt(token, before ?? ""), ...rest];
    });
  }

  #text(ahead = 0): string {
    return this.#tokens[this.#at + ahead]?.text ?? "";
  }

  #isOver(): boolean {
    return this.#at >= this.#tokens.length;
  }

  /** Passes one token, or all that a bracket encloses. */
  #pass(): void {
    this.#at = OPENING.has(this.#text()) ? afterGroup(this.#tokens, this.#at) : this.#at + 1;
  }

  #passThrough(last: string): void {
    while (!this.#isOver() && this.#text() !== last) {
      if (last === ";" && CLOSER.test(this.#text())) return;
      this.#pass();
    }
    this.#at++;
  }

  #insert(at: number, text: string): void {
    this.#before.set(at, `${this.#before.get(at) ?? ""} ${text}`);
  }

  #mark(): Mark {
    const token = this.#tokens[this.#at];
    const mark: Mark = { source: placeOf(token ?? { file: "", line: 1, column: 1 }) };
    if (token) this.#insert(this.#at, `(* kstep = ${this.#marks.push(mark) - 1} *)`);
    return mark;
  }

  #isLabel(): boolean {
    return (
      isIdentifier(this.#tokens[this.#at]) &&
      this.#text(1) === ":" &&
      !/^(begin|fork)$/.test(this.#text())
    );
  }

  /** Whether a property starts here, perhaps with a label and attributes. */
  #isProperty(): boolean {
    let at = this.#isLabel() ? this.#at + 2 : this.#at;
    while (at > this.#at && this.#tokens[at]?.text === "(") at = afterGroup(this.#tokens, at);
    return startsProperty(this.#tokens, at);
  }

  #items(): void {
    const nesting: string[] = [];
    let isPrototype = false;
    while (!this.#isOver()) {
      const text = this.#text();
      const end = OPAQUE.get(text);
      // Directly in a generate case, a name before a colon is an item's value.
      const mayBeItem = nesting.at(-1) === "case" && this.#text(-1) !== ":" && this.#isLabel();
      if (!mayBeItem && this.#isProperty()) this.#property(true);
      else if (PROCESS.test(text)) {
        this.#mark();
        this.#at++;
        this.#runsAlways = text !== "final";
        this.#statement();
        this.#runsAlways = true;
      } else if (/^(function|task)$/.test(text) && !isPrototype) this.#subroutine();
      else if (end !== undefined && !isPrototype) this.#passThrough(end);
      else {
        if (text === "assign") this.#mark();
        else if (text === "begin" || text === "case") nesting.push(text);
        else if (text === "end" || text === "endcase") nesting.pop();
        else if (/^(import|export|extern|typedef|;)$/.test(text)) isPrototype = text !== ";";
        this.#pass();
      }
    }
  }

  #subroutine(): void {
    this.#passThrough(";");
    this.#runsAlways = false;
    this.#statements();
    this.#runsAlways = true;
  }

  #statements(): void {
    while (!this.#isOver() && !CLOSER.test(this.#text())) this.#statement();
    this.#at++;
    if (this.#text() === ":") this.#at += 2;
  }

  #statement(): void {
    if (this.#isOver() || CLOSER.test(this.#text())) return;
    while (this.#text() === "(") this.#pass();
    if (this.#isProperty()) {
      this.#property(false);
      return;
    }
    if (this.#isLabel()) this.#at += 2;
    if (!/^(;|begin|fork|input|output|inout)$/.test(this.#text())) this.#mark();
    while (this.#text() === "(" || /^(unique0?|priority)$/.test(this.#text())) this.#pass();

    const text = this.#text();
    if (text === "begin" || text === "fork") {
      this.#at += this.#text(1) === ":" ? 3 : 1;
      this.#statements();
    } else if (text === "if") this.#conditional();
    else if (CASE.test(text)) this.#case();
    else if (/^(for|foreach|while|repeat|forever|do|@|#|##)$/.test(text)) {
      this.#at++;
      if (text !== "forever" && text !== "do") this.#pass();
      while (this.#text() === ".") this.#at += 2;
      this.#statement();
      if (text === "do") this.#passThrough(";");
    } else this.#passThrough(";");
  }

  #conditional(): void {
    const links: { keyword: number; body: number }[] = [];
    let otherwise: number | undefined;
    for (;;) {
      const keyword = this.#at++;
      this.#pass();
      links.push({ keyword, body: this.#at });
      this.#statement();
      if (this.#text() !== "else") break;
      this.#at++;
      if (this.#text() === "if") continue;
      otherwise = this.#at - 1;
      this.#statement();
      break;
    }
    if (links.length <= MAX_CHAIN) return;
    for (const [rank, { keyword, body }] of links.entries()) {
      this.#replaced.set(keyword, rank === 0 ? "case (1'b0) !" : "!");
      if (rank > 0) this.#replaced.set(keyword - 1, "");
      this.#replaced.set(body - 1, "):");
    }
    if (otherwise !== undefined) this.#replaced.set(otherwise, "default:");
    const last = this.#at - 1;
    this.#replaced.set(last, `${this.#replaced.get(last) ?? this.#text(-1)} endcase`);
  }

  #case(): void {
    this.#at++;
    this.#pass();
    while (!this.#isOver() && !CLOSER.test(this.#text())) {
      if (this.#text() === "default") this.#at += this.#text(1) === ":" ? 2 : 1;
      else {
        for (let colons = 1; colons > 0 && !this.#isOver();) {
          colons += Number(this.#text() === "?") - Number(this.#text() === ":");
          this.#pass();
        }
      }
      this.#statement();
    }
    this.#at++;
  }

  #property(isItem: boolean): void {
    const first = this.#at;
    const mark = this.#mark();
    const label = this.#isLabel() ? this.#tokens[first] : undefined;
    // The mark keeps the label, which slang would refuse where a name or another label is the same.
    if (label) for (const at of [this.#at++, this.#at++]) this.#replaced.set(at, "");
    while (this.#text() === "(") this.#pass();
    const keyword = this.#at++;
    const isImmediate = this.#text() === "(";
    while (!this.#isOver() && this.#text() !== "(") this.#at++;
    const opening = this.#at;
    this.#pass();
    if (isImmediate) this.#lowerImmediate(keyword, opening, isItem);
    const written = this.#tokens.slice(first, this.#at);
    const [start] = written;
    if (start) mark.source = placeOf(start.use ?? start);
    mark.property = {
      label: label && nameOf(label),
      text: this.#asWritten(written),
      runsAlways: this.#runsAlways,
    };
    if (this.#text() === ";") this.#at++;
    else {
      if (this.#text() !== "else") this.#statement();
      if (this.#text() !== "else") return;
      this.#at++;
      this.#statement();
    }
  }

  /** Yosys takes an immediate assertion as an item of a module, `restrict`, and `s_eventually` in one. */
  #lowerImmediate(keyword: number, opening: number, isItem: boolean): void {
    const word = this.#tokens[keyword]?.text ?? "";
    if (/^(s_)?eventually$/.test(this.#tokens[opening + 1]?.text ?? "")) {
      this.#replaced.set(keyword, `${word} property`);
      this.#replaced.set(opening + 1, "s_eventually");
    } else if (word !== "expect") {
      const process = isItem ? "always_comb " : "";
      this.#replaced.set(keyword, process + (word === "restrict" ? "assume" : word));
    }
  }

  #asWritten(tokens: Token[]): string {
    const [first, last] = [tokens[0], tokens.at(-1)].map((token) => token?.use ?? token);
    const isFromMacro = tokens[0]?.use !== undefined;
    if (
      !first ||
      last?.file !== first.file ||
      (isFromMacro && last.end - first.start > MAX_MACRO_TEXT)
    )
      return joinTokens(tokens);
    return this.#library.open(first.file).text.slice(first.start, last.end);
  }
}
