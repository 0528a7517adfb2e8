/**
 * Gives a design the checks that SymbiYosys would give it for a task: those of the mode, as
 * `chformal` has changed them, and with Yosys's timing. Tasks can so share one elaboration.
 */
import type { Mode } from "../../task/task.js";
import { Btor2, type Node } from "../model/btor2.js";
import type { Check } from "../model/checks.js";
import type { Statement } from "../types.js";
import type { Elaboration } from "../yosys/protocol.js";
import { refusal } from "./lines.js";
import type { Plan } from "./read.js";
import type { Change, Flavor } from "./script.js";

const FLAVORS_OF_MODE: Record<Mode, Flavor[]> = {
  bmc: ["assert", "assume"],
  prove: ["assert", "assume"],
  cover: ["cover", "assume"],
  live: ["live", "fair", "assume", "assert"],
};

export function applyPlan(design: Elaboration, { settings, script }: Plan): Elaboration {
  const { mode, assumeEarly, coverAssert } = settings;
  const editor = new Editor(design.nextId);
  const kept = [...FLAVORS_OF_MODE[mode], ...(coverAssert ? ["assert"] : [])];
  // Negating a check gives its opposite only if it picks nothing, and is all of its statement.
  const seen = new Set<Statement>();
  const halved = new Set<Statement>();
  for (const { statement } of design.checks) (seen.has(statement) ? halved : seen).add(statement);
  const isConvertible = ({ hasPicks, statement }: Check) => !hasPicks && !halved.has(statement);
  const checks = design.checks.flatMap((original) => {
    let check = original;
    let isEarly = false;
    for (const change of script.changes) {
      if (!change.flavors.includes(check.flavor)) continue;
      if (change.action === "remove") return [];
      if (change.action === "early") isEarly = true;
      else if (change.action === "convert") {
        if (!isConvertible(check)) {
          const { file, line } = check.statement.source;
          throw refusal(change.place, `kstep cannot convert the property at ${file}:${line}.`);
        }
        check = editor.convert(check, change.to);
      } else if (mode === "live") check = editor.skipLive(check, change);
      else check = editor.skip(check, change.steps);
    }
    if (!kept.includes(check.flavor)) return [];
    // Over a run without end, one step makes no difference.
    if (mode === "live")
      return check.flavor === "assert" && isConvertible(check)
        ? editor.convert(check, "assume")
        : check;
    isEarly ||= check.flavor === "assume" && assumeEarly;
    return check.isClocked && !check.isLate && !isEarly ? editor.delay(check) : check;
  });
  const { text, nextId } = editor.out;
  return { ...design, checks, logic: design.logic + design.wires + text, wires: "", nextId };
}

class Editor {
  readonly out: Btor2;
  /** The one at n is 1 from step n on. */
  readonly #started: Node[];
  #registers = 0;

  constructor(firstId: number) {
    this.out = new Btor2(firstId);
    this.#started = [this.out.bits("1")];
  }

  /** An assertion's node is 1 where it fails, and an assumption's where it holds. */
  convert(check: Check, flavor: Flavor): Check {
    return { ...check, flavor, node: this.out.not(this.#node(check.node)).id };
  }

  /** Yosys samples a clocked check into a register, so it counts a step after its values. */
  delay(check: Check): Check {
    const idle = check.flavor === "assume" ? "1" : "0";
    const { id } = this.#register(this.#node(check.node), idle);
    const trail = check.trail && { trail: { ...check.trail, lag: 1 } };
    return { ...check, node: id, isLate: true, ...trail };
  }

  skip(check: Check, steps: number): Check {
    const { out } = this;
    const applies = this.#from(steps + Number(check.isLate));
    const node = this.#node(check.node);
    const gated =
      check.flavor === "assume" ? out.or(node, out.not(applies)) : out.and(node, applies);
    const enabled =
      check.enabled === undefined ? applies : out.and(this.#node(check.enabled), applies);
    return { ...check, node: gated.id, enabled: enabled.id };
  }

  skipLive(check: Check, { steps, place }: Change & { action: "skip" }): Check {
    if (check.flavor !== "live" && check.flavor !== "fair") return this.skip(check, steps);
    throw refusal(place, 'kstep does not implement "chformal -skip" for liveness.');
  }

  #from(step: number): Node {
    for (let last; (last = this.#started.at(-1)) && this.#started.length <= step;)
      this.#started.push(this.#register(last, "0"));
    return this.#started[step] ?? this.out.bits("1");
  }

  #node(id: number): Node {
    return { ...this.out.bits("0"), id };
  }

  #register(next: Node, initial: "0" | "1"): Node {
    const state = this.out.state(1, `$late${this.#registers++}`, this.out.bits(initial));
    this.out.next(state, next);
    return state;
  }
}
