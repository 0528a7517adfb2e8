import type { CoreMessage, Label } from "../bindings.js";
import { KstepError } from "../error.js";
import type {
  Property,
  PropertyResult,
  SafeProperty,
  Solver,
  Trace,
  UnknownReason,
  UnsafeProperty,
  Warning,
} from "../result.js";
import { indexOf, labelOf } from "../selection.js";
import { type Part, proofOf } from "../shared/proofs.js";
import { lengthOf, traceOf, type Widths } from "../shared/traces.js";

type Message<T> = Extract<CoreMessage, { type: T }>;

export type CutShort = "timeout" | "memory" | "stopped";

interface Entry {
  property: Property;
  found?: SafeProperty | UnsafeProperty;
  safeDepth: number;
  limit?: Message<"limit">["reason"];
  /** A worker has found a proof of it, which is yet to be checked. */
  proofFound?: boolean;
  inductionPath?: Trace;
  lemmas?: number[][];
}

/** What a message changed. */
export interface Outcome {
  /** The first verdicts on these. */
  decided: PropertyResult[];
  /** These are no longer worth working on. */
  closed: Label[];
}

/** What the workers have found so far. It outlives any of them. */
export class Ledger {
  /** The properties that are still worth working on. */
  readonly open: Set<Label>;
  private readonly entries: Map<Label, Entry>;
  private readonly warningsByText = new Map<string, Warning>();
  /** The last path that defeated induction on all properties together. */
  private jointPath: Trace | undefined;

  constructor(
    private readonly properties: readonly Property[],
    private readonly widths: Widths,
  ) {
    this.entries = new Map(
      properties.map((property) => [labelOf(property), { property, safeDepth: 0 }]),
    );
    this.open = new Set(this.entries.keys());
  }

  get warnings(): Warning[] {
    return [...this.warningsByText.values()];
  }

  /** Those that are closed, and hold or do not. */
  settled(holds: boolean): Label[] {
    const closed = [...this.entries].filter(([label]) => !this.open.has(label));
    return closed.flatMap(([label, { found }]) =>
      (found?.verdict === "safe") === holds ? label : [],
    );
  }

  /** Whether all that is open has been searched to `maxDepth`. */
  get atMaxDepth(): boolean {
    return [...this.open].every((label) => this.entry(label).limit === "max-depth");
  }

  /** Every worker gives the same warnings about the model, so repeats are dropped. */
  warn(warning: Warning): void {
    this.warningsByText.set(`${warning.code} ${warning.message}`, warning);
  }

  /** `parts` are the sender's earlier proofs. This one is added. */
  recordProof(message: Message<"proof">, parts: Part[]): Outcome {
    const leansOn = message.assumedProofs.flatMap((at) => parts[at] ?? []);
    const part = { ...message.proof, leansOn };
    if (message.number !== undefined) parts[message.number] = part;
    const evidence = {
      verdict: "safe",
      engine: message.engine as Solver,
      proof: proofOf(part),
    } as const;
    const outcome: Outcome = { decided: [], closed: [] };
    for (const label of message.decides) {
      this.decide(label, { ...this.entry(label).property, ...evidence }, true, outcome);
    }
    return outcome;
  }

  recordTrace({ trace: run, failures, engine }: Message<"trace">): Outcome {
    const outcome: Outcome = { decided: [], closed: [] };
    for (const { property: label, length, shortest, isFinal } of failures) {
      const trace = traceOf({ run, length }, this.widths, { shortest, fromReset: true });
      const evidence = { verdict: "unsafe", engine: engine as Solver, trace } as const;
      this.decide(label, { ...this.entry(label).property, ...evidence }, isFinal, outcome);
    }
    return outcome;
  }

  recordJustice(message: Message<"live" | "lasso">): Outcome {
    const outcome: Outcome = { decided: [], closed: [] };
    const label = message.property;
    const known = { ...this.entry(label).property, engine: message.engine as Solver };
    if (message.type === "live") {
      const { invariants: clauses, proof: liveness } = message;
      const { depth, exceptInitial } = liveness;
      const proof = { clauses, depth, exceptInitial, liveness };
      this.decide(label, { ...known, verdict: "safe", proof }, true, outcome);
    } else {
      const {
        trace: run,
        loopStart,
        repeats,
        conditions,
        outsideLoop,
        shortest,
        isFinal,
      } = message;
      const unclosed = repeats !== 1 && { loopRepeats: repeats || null, outsideLoop };
      const rest = { shortest, fromReset: true, loopStart, conditions, ...unclosed };
      const trace = traceOf({ run, length: run.steps.length }, this.widths, rest);
      this.decide(label, { ...known, verdict: "unsafe", trace }, isFinal, outcome);
    }
    return outcome;
  }

  private decide(
    label: Label,
    result: SafeProperty | UnsafeProperty,
    isFinal: boolean,
    outcome: Outcome,
  ): void {
    const entry = this.entry(label);
    const { found } = entry;
    if (found && found.verdict !== result.verdict)
      throw contradiction(label, "both holds and fails");
    if (isFinal && this.open.delete(label)) outcome.closed.push(label);
    if (!found) outcome.decided.push(result);
    if (!found || ("trace" in found && "trace" in result && isBetter(result.trace, found.trace))) {
      entry.found = result;
    }
    const isShortest = "trace" in result && result.trace.shortest;
    this.raiseSafeDepth(label, isShortest ? lengthOf(result.trace) - 1 : 0);
  }

  private raiseSafeDepth(label: Label, depth: number): void {
    const entry = this.entry(label);
    entry.safeDepth = Math.max(entry.safeDepth, depth);
    if (entry.found?.verdict === "unsafe" && lengthOf(entry.found.trace) <= entry.safeDepth) {
      throw contradiction(label, "fails in a step that was found safe");
    }
  }

  record(message: Message<"limit" | "safe-depth" | "checking" | "snapshot">): void {
    for (const label of message.properties) {
      const entry = this.entry(label);
      if (message.type === "safe-depth") this.raiseSafeDepth(label, message.depth);
      else if (message.type === "checking") entry.proofFound = true;
      else if (message.type === "snapshot")
        entry.lemmas = (entry.lemmas ?? []).concat(message.lemmas);
      else if (entry.limit !== "max-depth") entry.limit = message.reason;
    }
  }

  recordPath({ trace: run, breaks }: Message<"induction-path">): void {
    const rest = { shortest: false, fromReset: false, breaks: breaks.map(indexOf) };
    this.jointPath = traceOf({ run, length: run.steps.length }, this.widths, rest);
    for (const label of breaks) {
      const entry = this.entries.get(label);
      if (entry) entry.inductionPath = this.jointPath;
    }
  }

  /** Gives nothing if a property has neither a verdict nor a reason to lack one. */
  results(cutShortBy: CutShort | undefined): PropertyResult[] | undefined {
    const results = this.properties.map((property): PropertyResult | undefined => {
      const entry = this.entry(labelOf(property));
      if (entry.found) return entry.found;
      const { safeDepth, lemmas } = entry;
      const reason = reasonFor(entry, cutShortBy);
      const inductionPath = this.pathFor(entry);
      const extras = { ...(inductionPath && { inductionPath }), ...(lemmas?.length && { lemmas }) };
      return reason && { ...property, verdict: "unknown", reason, safeDepth, ...extras };
    });
    return results.every((result) => result !== undefined) ? results : undefined;
  }

  /** A property that the deepest paths do not break waits only for those that they do. */
  private pathFor({ inductionPath: own }: Entry): Trace | undefined {
    const { jointPath } = this;
    return own && jointPath && lengthOf(own) + 1 >= lengthOf(jointPath) ? own : jointPath;
  }

  private entry(label: Label): Entry {
    const entry = this.entries.get(label);
    if (!entry) throw new RangeError(`Property ${label} is not being checked.`);
    return entry;
  }
}

function contradiction(label: Label, what: string): KstepError {
  const message = `kstep contradicts itself: ${label} ${what}. Please report this model.`;
  return new KstepError("internal", message);
}

function isBetter(trace: Trace, than: Trace): boolean {
  const difference = lengthOf(trace) - lengthOf(than);
  return difference < 0 || (difference === 0 && trace.shortest && !than.shortest);
}

function reasonFor(entry: Entry, cutShortBy: CutShort | undefined): UnknownReason | undefined {
  if (entry.proofFound && cutShortBy === "timeout") return "unchecked";
  // One worker's share of the queries is not the whole limit, but its depth is.
  return entry.limit === "max-depth" ? entry.limit : (cutShortBy ?? entry.limit);
}
