/** The preprocessor: conditions, includes and macros. Every token keeps its place. */
import { DesignError, Faults } from "../design-error.js";
import type { Library } from "./files.js";
import { defineMacro, expandMacro, quote, type Macro } from "./macros.js";
import { afterGroup, afterLine, joinTokens, splitList } from "./tokens.js";
import { PROPERTY_KEYWORDS, tokenize, tokensAt, type Token } from "./tokens.js";

const MAX_NESTING = 200;
const MAX_TOKENS = 8_000_000;

/** Directives that say nothing about behaviour, and take the rest of their line. */
const WITH_LINE = /^`(timescale|line|pragma|begin_keywords|default_decay_time|default_trireg_\w+)$/;
const ALONE = /^`((end)?celldefine|end_keywords|nounconnected_drive|delay_mode_\w+)$/;

/** One file or macro that is being read. */
interface Input {
  tokens: readonly Token[];
  at: number;
  /** The macro that it is the expansion of. */
  macro?: string;
  /** For a macro: where in the output its expansion began, and its use. */
  since?: { length: number; call: Token; actuals: Token[] };
}

interface Condition {
  directive: Token;
  isActive: boolean;
  /** No later branch can be taken. */
  isSettled: boolean;
}

export class Preprocessor {
  /** The files that were read, and those among them that another included. */
  readonly entered = new Set<string>();
  readonly included = new Set<string>();
  /** The macros that a condition asked about. */
  readonly tested = new Set<string>();
  /** Text that conditions, or macros that take it as an argument, may have left out, in runs. */
  readonly inactive: Token[][] = [];
  /** Uses of macros that gave no property. */
  readonly emptyUses: Token[] = [];
  readonly faults = new Faults();
  readonly #library: Library;
  readonly #macros = new Map<string, Macro>();
  #inputs: Input[] = [];
  #conditions: Condition[] = [];
  #output: Token[] = [];
  #lastProperty = -1;
  #count = 0;

  constructor(library: Library) {
    this.#library = library;
  }

  define(name: string, value: string | undefined): void {
    if (value === undefined) this.#macros.delete(name);
    else this.#macros.set(name, { formals: undefined, body: tokenize(value, name) });
  }

  /** Macros carry over to the next file. A `default_nettype stays in the output, with its value. */
  read(name: string): Token[] {
    [this.#output, this.#conditions, this.#lastProperty] = [[], [], -1];
    this.entered.add(name);
    this.#inputs = [{ tokens: this.#library.open(name).tokens, at: 0 }];
    this.faults.attempt(() => {
      for (let token = this.#next(); token; token = this.#next()) this.#take(token);
      const open = this.#conditions.at(-1)?.directive;
      if (open) throw new DesignError(`This ${open.text} has no \`endif.`, open);
    });
    return this.#output;
  }

  /** The input that has the next token. */
  #current(): Input | undefined {
    for (let input = this.#inputs.at(-1); input; input = this.#inputs.at(-1)) {
      if (input.at < input.tokens.length) return input;
      this.#inputs.pop();
      if (input.since && this.#lastProperty < input.since.length) {
        this.emptyUses.push(input.since.call);
        this.inactive.push(input.since.actuals);
      }
    }
    return undefined;
  }

  #next(): Token | undefined {
    const input = this.#current();
    return input?.tokens[input.at++];
  }

  /** The tokens after the one just taken, up to the end of its line. */
  #restOfLine(): Token[] {
    const input = this.#inputs.at(-1);
    if (input === undefined) return [];
    return input.tokens.slice(input.at, (input.at = afterLine(input.tokens, input.at - 1)));
  }

  #take(token: Token): void {
    if (++this.#count > MAX_TOKENS) {
      const message = `With its macros expanded, the design is past the limit of ${MAX_TOKENS} tokens.`;
      throw new DesignError(message, token).withCode("too-large");
    }
    if (/^`(ifn?def|elsif|else|endif)$/.test(token.text)) this.#branch(token);
    else if (this.#conditions.at(-1)?.isActive === false) {
      if (token.text === "`define") this.#restOfLine();
      else this.inactive.at(-1)?.push(token);
    } else if (token.text.startsWith("`")) this.#direct(token);
    else this.#emit(token);
  }

  #emit(token: Token): void {
    if (token.text === "/*") throw new DesignError("This comment never ends.", token);
    if (/^[^ -~]/.test(token.text)) {
      const code = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
      throw new DesignError(`The character U+${code} is not Verilog.`, token);
    }
    const length = this.#output.push(token);
    if (PROPERTY_KEYWORDS.has(token.text)) this.#lastProperty = length - 1;
  }

  #branch(directive: Token): void {
    const { text } = directive;
    if (text.startsWith("`if")) {
      const isSettled = this.#conditions.at(-1)?.isActive === false;
      this.#conditions.push({ directive, isActive: false, isSettled });
    }
    const condition = this.#conditions.at(-1);
    if (condition === undefined) throw new DesignError(`This ${text} has no \`ifdef.`, directive);
    if (text === "`endif") this.#conditions.pop();
    else {
      const holds = text === "`else" || this.#isDefined(directive) !== (text === "`ifndef");
      condition.isActive = holds && !condition.isSettled;
      condition.isSettled ||= holds;
    }
    this.inactive.push([]);
  }

  #isDefined(directive: Token): boolean {
    const name = this.#nameAfter(directive);
    this.tested.add(name);
    return this.#macros.has(name);
  }

  #nameAfter(directive: Token): string {
    const name = this.#next();
    if (name && /^[\w\\]/.test(name.text)) return name.text;
    throw new DesignError(`${directive.text} needs the name of a macro.`, directive);
  }

  #direct(token: Token): void {
    const { text } = token;
    if (WITH_LINE.test(text)) this.#restOfLine();
    else if (text === "`define")
      this.#macros.set(this.#nameAfter(token), defineMacro(this.#restOfLine()));
    else if (text === "`undef") this.#macros.delete(this.#nameAfter(token));
    else if (text === "`undefineall") this.#macros.clear();
    else if (text === "`include") this.#include(token);
    else if (text === "`default_nettype") this.#emit(token);
    else if (text === "`resetall") this.#output.push(...tokensAt(token, "`default_nettype wire"));
    else if (text === "`__LINE__") this.#emit({ ...token, text: String(token.line) });
    else if (text === "`__FILE__")
      this.#emit({ ...token, text: `"${token.file.replace(/[\\"\n]/g, "_")}"` });
    else if (text === '`"') this.#emit(quote(token, this.#expandUntil('`"', token)));
    else if (text === '`\\`"') this.#emit(token);
    else if (text === "`unconnected_drive")
      throw new DesignError("`unconnected_drive is not supported. Connect the ports.", token);
    else if (!ALONE.test(text)) this.#expand(token);
  }

  /** Takes what comes before the token `end` out of the input, with its macros expanded. */
  #expandUntil(end: string, opening: Token): Token[] {
    const from = this.#output.length;
    for (let token = this.#next(); token?.text !== end; token = this.#next()) {
      if (token === undefined) throw new DesignError(`This ${opening.text} never ends.`, opening);
      this.#take(token);
    }
    this.#lastProperty = Math.min(this.#lastProperty, from - 1);
    return this.#output.splice(from);
  }

  #include(directive: Token): void {
    const from = this.#output.length;
    while (this.#output.length === from) {
      const token = this.#next();
      if (token === undefined) break;
      this.#take(token);
    }
    const [first] = this.#output.splice(from);
    let name;
    if (first?.text === "<") name = joinTokens(this.#expandUntil(">", first));
    else if (first?.text.startsWith('"')) name = first.text.slice(1, -1);
    else throw new DesignError("An `include needs a file's name in quotes.", directive);
    const found = this.#library.find(name, directive.file);
    if (found === undefined) {
      const message = `There is no file "${name}" to include. Give it, and its folder among the includes.`;
      throw new DesignError(message, directive);
    }
    this.entered.add(found);
    this.included.add(found);
    this.#push({ tokens: this.#library.open(found).tokens, at: 0 }, directive);
  }

  #expand(call: Token): void {
    const name = call.text.slice(1);
    const macro = this.#macros.get(name);
    if (macro === undefined) {
      const { file, line, column } = call;
      const message = `The macro ${call.text} is not defined.`;
      this.faults.add({ severity: "error", message, file, line, column });
      return;
    }
    let [actuals, last]: [Token[][], Token] = [[], call];
    if (macro.formals) {
      const input = this.#current();
      if (input?.tokens[input.at]?.text !== "(")
        throw new DesignError(`${call.text} needs its arguments, in parentheses.`, call);
      const group = input.tokens.slice(input.at, (input.at = afterGroup(input.tokens, input.at)));
      last = group.at(-1) ?? call;
      if (last.text !== ")")
        throw new DesignError(`The arguments of ${call.text} never end.`, call);
      actuals = splitList(group.slice(1, -1));
    }
    const { file, line, column, start } = call;
    const use = call.use ?? { file, line, column, start, end: last.end };
    const tokens = expandMacro(macro, call, actuals, use);
    const since = call.use
      ? undefined
      : { length: this.#output.length, call, actuals: actuals.flat() };
    this.#push({ tokens, at: 0, macro: name, ...(since && { since }) }, call);
  }

  #push(input: Input, cause: Token): void {
    if (this.#inputs.push(input) <= MAX_NESTING) return;
    const subject = input.macro === undefined ? "This file includes" : `${cause.text} expands to`;
    throw new DesignError(`${subject} itself, or is nested more than ${MAX_NESTING} deep.`, cause);
  }
}
