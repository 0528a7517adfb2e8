/** Control flow in a block: under which condition the statement at hand runs. */
import type { Logic } from "../netlist/logic.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import type { Store, Way } from "./store.js";

export interface Arm {
  when: Bit;
  run?: () => void;
}

/** What `break`, `continue`, `return` or `disable` leaves. A block or a task is named by its address. */
export type Exit = "break" | "continue" | "return" | number;

interface Target {
  exits: Exit[];
  level: number;
  depth: number;
  ways: Way[];
}

export class Flow {
  readonly #logic: Logic;
  readonly #store: Store;
  /** One for each open arm and target: that it was entered, and that nothing has left it since. */
  readonly #conditions: Bit[] = [ONE];
  readonly #targets: Target[] = [];
  #jumps = 0;

  constructor(logic: Logic, store: Store) {
    this.#logic = logic;
    this.#store = store;
  }

  get condition(): Bit {
    return this.#logic.and(...this.#conditions);
  }

  /** Every way to here has jumped elsewhere. */
  get isLeft(): boolean {
    return this.#conditions.at(-1) === ZERO;
  }

  /** Runs the first arm whose condition holds, if any does. An arm that cannot be that is not run. */
  branch(arms: Arm[]): void {
    const logic = this.#logic;
    const possible = arms.filter(({ when }) => when !== ZERO);
    const [first] = possible;
    if (first === undefined || first.when === ONE) return first?.run?.();

    const [ways, ends]: [Way[], Bit[]] = [[], []];
    let [none, isNarrowed] = [ONE, false];
    for (const { when, run } of [...possible, { when: ONE }]) {
      const isTaken = logic.and(none, when);
      this.#conditions.push(isTaken);
      this.#store.open();
      run?.();
      const [changes, end = ZERO] = [this.#store.close(), this.#conditions.pop()];
      isNarrowed ||= end !== isTaken;
      ends.push(end);
      if (end !== ZERO) ways.push({ isTaken, isTakenIfFirst: when, changes });
      if (when === ONE) break;
      none = logic.and(none, logic.not(when));
    }
    this.#store.merge(ways);
    if (isNarrowed) this.#narrow(logic.or(...ends));
  }

  /** Runs a statement that a jump may leave, and joins the ways out of it. */
  enclose(exits: Exit[], run: () => void): void {
    const jumps = this.#jumps;
    const level = this.#conditions.push(ONE) - 1;
    const target: Target = { exits, level, depth: this.#store.open(), ways: [] };
    this.#targets.push(target);
    run();
    this.#targets.pop();
    const [changes, end = ZERO] = [this.#store.close(), this.#conditions.pop()];
    const { ways } = target;
    this.#jumps -= ways.length;
    if (end !== ZERO) ways.push({ isTaken: end, isTakenIfFirst: end, changes });
    this.#store.merge(ways);
    if (this.#jumps > jumps) this.#narrow(this.#logic.or(...ways.map(({ isTaken }) => isTaken)));
  }

  /** Gives false if no statement around here is the one to leave. */
  jump(exit: Exit): boolean {
    const target = this.#targets.findLast(({ exits }) => exits.includes(exit));
    if (target === undefined) return false;
    const isTaken = this.#logic.and(...this.#conditions.slice(target.level));
    target.ways.push({
      isTaken,
      isTakenIfFirst: isTaken,
      changes: this.#store.changesSince(target.depth),
    });
    this.#jumps++;
    this.#narrow(ZERO);
    return true;
  }

  #narrow(condition: Bit): void {
    this.#conditions.push(this.#logic.and(this.#conditions.pop() ?? ONE, condition));
  }
}
