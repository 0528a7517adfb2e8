/** Asks a design's check whether its proofs hold for the wrong reason, and keeps the answers. */
import type { PropertyResult } from "../index.js";
import { labelOf } from "../selection.js";
import type { DesignGoals } from "../shared/goals.js";
import type { Check } from "./model/checks.js";
import { ofFlavor } from "./synthesize.js";
import type { Elaboration } from "./yosys/protocol.js";

/** A proof is kept from progress for at most this long, until it is known whether runs go on. */
const MAX_HOLD_MS = 2000;

export class Vacuity {
  readonly goals: DesignGoals;
  /** The first step that no run reaches within the assumptions. */
  end: number | undefined;
  /** Whether the search for that step has ended, or is not needed. */
  knowsRuns: boolean;
  /** Whether every property has its verdict. */
  isAllThatIsLeft = false;
  readonly #checks = new Map<string, Check>();
  readonly #isEverEnabled = new Map<string, boolean>();
  /** The proofs that were found while it was not known whether runs go on. */
  readonly #held: PropertyResult[] = [];
  readonly #toldEarly: PropertyResult[] = [];
  #heldSince = Infinity;

  /** `tell` is given the verdicts that `admit` has held back, and those that turn out vacuous. */
  constructor(
    design: Elaboration,
    private readonly tell: (decided: PropertyResult) => void,
  ) {
    ofFlavor(design, "assert", "cover").forEach((each, at) => this.#checks.set(`b${at}`, each));
    ofFlavor(design, "live").forEach((each, at) => this.#checks.set(`j${at}`, each));
    const conditions = new Map<string, DesignGoals["conditions"][number]>();
    for (const [label, check] of this.#checks) {
      if (isCover(check) || check.enabled === undefined) continue;
      const key = `${check.flavor} ${check.enabled}`;
      const condition = conditions.get(key) ?? { node: check.enabled, properties: [] };
      condition.properties.push(label);
      conditions.set(key, condition);
    }
    this.knowsRuns = ofFlavor(design, "assume").length === 0;
    this.goals = {
      covers: [...this.#checks].flatMap(([label, check]) => (isCover(check) ? label : [])),
      conditions: [...conditions.values()],
      runs: !this.knowsRuns,
      onEnabled: (labels, isEver) => {
        for (const label of labels) this.#isEverEnabled.set(label, isEver);
      },
      onRuns: (end) => {
        this.knowsRuns = true;
        if (end !== undefined && this.end === undefined) this.#held.push(...this.#toldEarly);
        this.end ??= end;
        this.release();
      },
      onSettled: () => {
        this.isAllThatIsLeft = true;
      },
    };
  }

  /** Gives the verdict as progress may tell it now, or nothing if it has to wait. */
  admit(property: PropertyResult): PropertyResult | undefined {
    if (this.knowsRuns || !this.#isProvedAssertion(property)) return this.revise(property);
    if (this.#held.length === 0) this.#heldSince = performance.now();
    this.#held.push(property);
    return undefined;
  }

  releaseOverdue(): void {
    if (performance.now() - this.#heldSince > MAX_HOLD_MS) this.release();
  }

  release(): void {
    for (const property of this.#held.splice(0)) {
      this.#toldEarly.push(property);
      this.tell(this.revise(property));
    }
  }

  /** A proof shows nothing if the assumptions end every run. */
  revise(property: PropertyResult): PropertyResult {
    if (this.end === undefined || !this.#isProvedAssertion(property)) return property;
    const { kind, index } = property;
    return { kind, index, verdict: "unknown", reason: "vacuous", safeDepth: 0 };
  }

  /** Those of these assertions that have a condition, with this answer to whether it is ever met. */
  guarded(labels: string[], answer: boolean | undefined): Check[] {
    return labels.flatMap((label) => {
      const check = this.#checks.get(label);
      const isGuarded = check?.enabled !== undefined && !isCover(check);
      return isGuarded && this.#isEverEnabled.get(label) === answer ? check : [];
    });
  }

  #isProvedAssertion(property: PropertyResult): boolean {
    const check = this.#checks.get(labelOf(property));
    return property.verdict === "safe" && check !== undefined && !isCover(check);
  }
}

function isCover({ flavor }: Check): boolean {
  return flavor === "cover";
}
