/** Writes BTOR2, one line for each distinct node. */
import type { SourceLine } from "../types.js";

export interface Node {
  id: number;
  /** For an array, that of its elements. */
  width: number;
  sort: number;
}

const PREDICATE = /^(n?eq|[us](lt|gt)e?|red(and|or|xor))$/;

export class Btor2 {
  readonly #lines: string[] = [];
  readonly #known = new Map<string, number>();
  /** The values of the constants of one bit, by their ids. */
  readonly #truths = new Map<number, boolean>();
  #nextId: number;

  /** With `firstId`, it continues another's text. */
  constructor(firstId = 1) {
    this.#nextId = firstId;
  }

  get nextId(): number {
    return this.#nextId;
  }

  get text(): string {
    return this.#lines.join("");
  }

  /** A line that is not shared. */
  add(content: string, symbol?: string, source?: SourceLine): number {
    const name = symbol === undefined ? "" : ` ${toSymbol(symbol)}`;
    const comment = source ? ` ; ${toSymbol(source.file)}:${source.line}.1-${source.line}.1` : "";
    this.#lines.push(`${this.#nextId} ${content}${name}${comment}\n`);
    return this.#nextId++;
  }

  #share(content: string): number {
    const id = this.#known.get(content) ?? this.add(content);
    this.#known.set(content, id);
    return id;
  }

  #sort(width: number): number {
    return this.#share(`sort bitvec ${width}`);
  }

  #node(
    operator: string,
    width: number,
    operands: (number | string)[],
    sort = this.#sort(width),
  ): Node {
    return { id: this.#share(`${operator} ${sort} ${operands.join(" ")}`), width, sort };
  }

  input(width: number, name?: string): Node {
    const sort = this.#sort(width);
    return { id: this.add(`input ${sort}`, name), width, sort };
  }

  /** With `indexWidth`, an array. */
  state(width: number, name: string, initial?: Node, indexWidth?: number): Node {
    const element = this.#sort(width);
    const sort =
      indexWidth === undefined
        ? element
        : this.#share(`sort array ${this.#sort(indexWidth)} ${element}`);
    const id = this.add(`state ${sort}`, name);
    if (initial) this.add(`init ${sort} ${id} ${initial.id}`);
    return { id, width, sort };
  }

  next(state: Node, value: Node): void {
    this.add(`next ${state.sort} ${state.id} ${value.id}`);
  }

  /** Highest bit first. */
  bits(digits: string): Node {
    const node = this.#node("const", digits.length, [digits]);
    if (digits.length === 1) this.#truths.set(node.id, digits === "1");
    return node;
  }

  number(value: number, width: number): Node {
    return this.bits(BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0"));
  }

  apply(operator: string, first: Node, ...others: Node[]): Node {
    const ids = [first, ...others].map(({ id }) => id);
    if (PREDICATE.test(operator)) return this.#node(operator, 1, ids);
    if (operator === "read") return this.#node(operator, first.width, ids);
    return this.#node(operator, first.width, ids, first.sort);
  }

  not(node: Node): Node {
    const truth = this.#truths.get(node.id);
    return truth === undefined ? this.apply("not", node) : this.bits(truth ? "0" : "1");
  }

  and(left: Node, right: Node): Node {
    return this.#gate("and", false, left, right);
  }

  or(left: Node, right: Node): Node {
    return this.#gate("or", true, left, right);
  }

  /** Constants come in late, from parameters on wires and from the choice of the clock model. */
  #gate(operator: string, dominant: boolean, left: Node, right: Node): Node {
    const [one, other] = [this.#truths.get(left.id), this.#truths.get(right.id)];
    if (one !== undefined) return one === dominant ? left : right;
    if (other !== undefined) return other === dominant ? right : left;
    return this.apply(operator, left, right);
  }

  ite(condition: Node, then: Node, otherwise: Node): Node {
    const truth = then.id === otherwise.id || this.#truths.get(condition.id);
    if (truth !== undefined) return truth ? then : otherwise;
    return this.#node("ite", then.width, [condition.id, then.id, otherwise.id], then.sort);
  }

  /** The bits of `then` where `mask` has a 1. */
  blend(mask: Node, then: Node, otherwise: Node): Node {
    return this.or(this.and(mask, then), this.and(this.not(mask), otherwise));
  }

  slice(node: Node, from: number, width: number): Node {
    return width === node.width
      ? node
      : this.#node("slice", width, [node.id, from + width - 1, from]);
  }

  resize(node: Node, width: number, signed = false): Node {
    if (width <= node.width) return this.slice(node, 0, width);
    return this.#node(signed ? "sext" : "uext", width, [node.id, width - node.width]);
  }

  /** Lowest part first. As a balanced tree, so that the widths sum to n log n. */
  concat(parts: readonly Node[]): Node {
    if (parts.length <= 1) return parts[0] ?? this.bits("0");
    const half = parts.length >> 1;
    const [low, high] = [this.concat(parts.slice(0, half)), this.concat(parts.slice(half))];
    return this.#node("concat", low.width + high.width, [high.id, low.id]);
  }
}

/** A space would end a symbol, and a semicolon start a comment. */
export function toSymbol(name: string): string {
  return name.replace(/[\s;\p{Cc}]/gu, "_");
}
