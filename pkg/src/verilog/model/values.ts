/** The model under construction, and the node that holds the value of each net. */
import { FLOATING, ONE, type Bit, type Netlist, type Wire } from "../netlist/netlist.js";
import { Btor2, type Node } from "./btor2.js";

export class Values {
  readonly out = new Btor2();
  readonly netlist: Netlist;
  /** The wires that are an input or a state of their own name. */
  readonly declared = new Set<Wire>();
  readonly #places = new Map<Bit, { node: Node; index: number }>();
  readonly #names = new Map<string, number>();
  readonly #postponed: (() => void)[] = [];
  readonly #delays = new Map<string, Node>();

  constructor(netlist: Netlist) {
    this.netlist = netlist;
  }

  set(bits: readonly Bit[], node: Node): void {
    for (const [index, bit] of bits.entries())
      this.#places.set(this.netlist.net(bit), { node, index });
  }

  /** Each x or z is a new input: it may be anything, in every step. No bits read as 0. */
  read(bits: readonly Bit[]): Node {
    const nets = bits.map((bit) => this.netlist.net(bit));
    let width = nets.length;
    while (width > 1 && nets[width - 1] === nets[width - 2]) width--;
    const isSignExtended = width < nets.length && (nets.at(-1) ?? 0) > FLOATING;
    if (isSignExtended) return this.out.resize(this.read(nets.slice(0, width)), nets.length, true);
    const parts: Node[] = [];
    for (let from = 0, to = 1; from < nets.length; from = to++) {
      const first = nets[from] ?? 0;
      const extend = (continues: (net: Bit) => boolean) => {
        while (to < nets.length && continues(nets[to] ?? 0)) to++;
        return to - from;
      };
      if (first <= ONE) {
        extend((net) => net <= ONE);
        parts.push(this.out.bits(nets.slice(from, to).reverse().join("")));
      } else if (first <= FLOATING)
        parts.push(this.free(extend((net) => net > ONE && net <= FLOATING)));
      else {
        const place = this.#places.get(first);
        if (place === undefined)
          throw new Error(`${this.netlist.nameOfBit(first)} is read before it has a value.`);
        const count = extend((net) => {
          const next = this.#places.get(net);
          return next?.node === place.node && next.index === place.index + to - from;
        });
        parts.push(this.out.slice(place.node, place.index, count));
      }
    }
    return this.out.concat(parts);
  }

  free(width: number): Node {
    return this.out.input(width, this.ownName("x"));
  }

  /** A name for a signal that the designer did not write. Hints find it again after an edit. */
  ownName(stem: string): string {
    const count = this.#names.get(stem) ?? 0;
    this.#names.set(stem, count + 1);
    return count === 0 ? `$${stem}` : `$${stem}#${count}`;
  }

  /** The name of the wire whose whole value these bits are, or else one of our own. */
  nameFor(bits: readonly Bit[], wire: Wire | undefined, stem: string): string {
    const isWhole =
      wire?.bits.length === bits.length &&
      wire.bits.every((bit, at) => this.netlist.net(bit) === bits[at]);
    if (!isWhole || wire.isHidden) return this.ownName(wire?.variable.name ?? stem);
    this.declared.add(wire);
    return wire.variable.name;
  }

  /** The value of the step before. `value` is called once every net has a value. */
  delay(stem: string, width: number, initial: number, value: () => Node, key?: string): Node {
    const known = key === undefined ? undefined : this.#delays.get(key);
    if (known) return known;
    const state = this.out.state(width, this.ownName(stem), this.out.number(initial, width));
    this.later(() => this.out.next(state, value()));
    if (key !== undefined) this.#delays.set(key, state);
    return state;
  }

  later(task: () => void): void {
    this.#postponed.push(task);
  }

  finish(): void {
    for (const task of this.#postponed) task();
  }
}
