/** The Python expressions with which projects build a line: strings, `%`, and tests of `tags`. */
import { refusal, type Line } from "./lines.js";

export type Value = string | number | boolean | readonly Value[];
export type Variables = Map<string, Value>;
export type Expression = (variables: Variables) => Value;

const TOKEN = /#.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\w+|[+=!]=|\S/g;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", "\\": "\\", '"': '"', "'": "'" };
const KEYWORD =
  /^(and|as|assert|class|def|del|elif|else|for|from|if|import|in|is|lambda|not|or|try|while|with)$/;

/** A statement is short, which also bounds how deeply its parser recurses. */
const MAX_TOKENS = 500;
const MAX_STRING_LENGTH = 2 ** 16;

export function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
}

export function isTrue(value: Value): boolean {
  return typeof value === "object" ? value.length > 0 : Boolean(value);
}

/** Reads the tokens of one statement. An expression becomes a function of the variables. */
export class Parser {
  #at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly place: Line,
  ) {
    if (tokens.length > MAX_TOKENS) throw this.unsupported("a statement of this length");
  }

  get isDone(): boolean {
    return this.#at === this.tokens.length;
  }

  accept(...expected: string[]): boolean {
    if (expected.some((token, ahead) => this.tokens[this.#at + ahead] !== token)) return false;
    this.#at += expected.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unsupported();
  }

  name(): string {
    const token = this.tokens[this.#at] ?? "";
    if (!/^[A-Za-z_]\w*$/.test(token) || KEYWORD.test(token)) throw this.unsupported();
    this.#at++;
    return token;
  }

  unsupported(what?: string): Error {
    const token = this.tokens[this.#at];
    const subject = what ?? (token === undefined ? "this unfinished statement" : `"${token}" here`);
    return refusal(
      this.place,
      `kstep runs no Python, and cannot read ${subject}. It reads strings, +=, %, if "x" in tags, and output().`,
    );
  }

  expression(): Expression {
    const then = this.#disjunction();
    if (!this.accept("if")) return then;
    const condition = this.#disjunction();
    this.expect("else");
    const otherwise = this.expression();
    return (variables) => (isTrue(condition(variables)) ? then : otherwise)(variables);
  }

  variable(name: string): Expression {
    return (variables) => {
      const value = variables.get(name);
      if (value === undefined) throw refusal(this.place, `The name "${name}" has no value here.`);
      return value;
    };
  }

  sum(left: Expression, right: Expression): Expression {
    return (variables) => {
      const [first, second] = [left(variables), right(variables)];
      if (typeof first === "string" && typeof second === "string")
        return this.#bounded(first + second);
      if (typeof first === "number" && typeof second === "number")
        return this.#exact(first + second);
      throw this.unsupported("a sum that is not of two strings or two numbers");
    };
  }

  #disjunction(): Expression {
    const left = this.#conjunction();
    if (!this.accept("or")) return left;
    const right = this.#disjunction();
    return (variables) => {
      const value = left(variables);
      return isTrue(value) ? value : right(variables);
    };
  }

  #conjunction(): Expression {
    const left = this.#negation();
    if (!this.accept("and")) return left;
    const right = this.#conjunction();
    return (variables) => {
      const value = left(variables);
      return isTrue(value) ? right(variables) : value;
    };
  }

  #negation(): Expression {
    if (!this.accept("not")) return this.#comparison();
    const operand = this.#negation();
    return (variables) => !isTrue(operand(variables));
  }

  #comparison(): Expression {
    const left = this.#addition();
    const operator = ["in", "not in", "==", "!="].find((each) => this.accept(...each.split(" ")));
    if (operator === undefined) return left;
    const right = this.#addition();
    const isNegated = operator === "not in" || operator === "!=";
    return (variables) => {
      const [first, second] = [left(variables), right(variables)];
      const holds = operator.endsWith("in")
        ? this.#contains(second, first)
        : this.#equals(first, second);
      return holds !== isNegated;
    };
  }

  #equals(left: Value, right: Value): boolean {
    if (typeof left === "object" || typeof right === "object")
      throw this.unsupported("a comparison of lists");
    // To Python, True is 1.
    return typeof left === "string" || typeof right === "string"
      ? left === right
      : Number(left) === Number(right);
  }

  #contains(whole: Value, part: Value): boolean {
    if (typeof whole === "object") return whole.some((item) => this.#equals(item, part));
    if (typeof whole === "string" && typeof part === "string") return whole.includes(part);
    throw this.unsupported('this use of "in"');
  }

  #addition(): Expression {
    let total = this.#formatting();
    while (this.accept("+")) total = this.sum(total, this.#formatting());
    return total;
  }

  #formatting(): Expression {
    const pattern = this.#atom();
    if (!this.accept("%")) return pattern;
    const values = this.#atom();
    return (variables) => this.#format(pattern(variables), values(variables));
  }

  #format(pattern: Value, given: Value): string {
    if (typeof pattern !== "string") throw this.unsupported("% on a number");
    const values = typeof given === "object" ? [...given] : [given];
    const text = pattern.replace(/%(.?)/g, (_, letter: string) => {
      if (letter === "%") return letter;
      const value = values.shift();
      if (value !== undefined && typeof value !== "object") {
        if (letter === "d" && typeof value !== "string") return String(Number(value));
        if (letter === "s" && typeof value !== "boolean") return String(value);
      }
      throw this.unsupported(`%${letter} with this value`);
    });
    if (values.length > 0) throw this.unsupported("a format with more values than places");
    return this.#bounded(text);
  }

  #atom(): Expression {
    if (this.accept("(")) return this.#parenthesis();
    if (this.accept("True")) return () => true;
    if (this.accept("False")) return () => false;
    const sign = this.accept("-") ? -1 : 1;
    const token = this.tokens[this.#at] ?? "";
    let value: Value;
    if (/^(0|[1-9]\d*)$/.test(token)) value = this.#exact(sign * Number(token));
    else if (sign < 0) throw this.unsupported();
    else if (/^["']./.test(token)) value = this.#unescape(token.slice(1, -1));
    else return this.variable(this.name());
    this.#at++;
    return () => value;
  }

  #parenthesis(): Expression {
    const first = this.expression();
    if (this.accept(")")) return first;
    const items = [first];
    while (!this.accept(")") && !this.accept(",", ")")) {
      this.expect(",");
      items.push(this.expression());
    }
    return (variables) => items.map((item) => item(variables));
  }

  #unescape(text: string): string {
    return text.replace(/\\(.)/g, (whole, letter: string) => {
      const meaning = ESCAPES[letter];
      if (meaning === undefined) throw this.unsupported(`the escape ${whole}`);
      return meaning;
    });
  }

  #bounded(text: string): string {
    if (text.length > MAX_STRING_LENGTH) throw this.unsupported("a string of this length");
    return text;
  }

  #exact(number: number): number {
    if (!Number.isSafeInteger(number)) throw this.unsupported("a number of this size");
    return number;
  }
}
