import type { CoreMessage } from "../bindings.js";
import type {
  Property,
  PropertyResult,
  SafeProperty,
  Trace,
  UnknownReason,
  UnsafeProperty,
  Warning,
} from "../result.js";

type Message<T> = Extract<CoreMessage, { type: T }>;

interface Entry {
  property: Property;
  found?: SafeProperty | UnsafeProperty;
  safeDepth: number;
  limit?: Message<"limit">["reason"];
  /** A worker has begun to check a proof of it. */
  proofFound?: boolean;
  inductionPath?: Trace;
}

/** What the workers have found so far. It outlives any of them. */
export class Ledger {
  /** The properties that are still worth working on. */
  readonly open: Set<number>;
  private readonly entries: Map<number, Entry>;
  private readonly warningsByText = new Map<string, Warning>();

  constructor(private readonly properties: readonly Property[]) {
    const checkable = properties.filter(({ kind }) => kind !== "justice");
    this.entries = new Map(
      checkable.map((property) => [property.index, { property, safeDepth: 0 }]),
    );
    this.open = new Set(this.entries.keys());
  }

  get warnings(): Warning[] {
    return [...this.warningsByText.values()];
  }

  get settled(): number[] {
    return [...this.entries.keys()].filter((index) => !this.open.has(index));
  }

  /** Whether all that is open has been searched to `maxDepth`. */
  get atMaxDepth(): boolean {
    return [...this.open].every((index) => this.entry(index).limit === "max-depth");
  }

  /** Every worker gives the same warnings about the model, so repeats are dropped. */
  warn(warning: Warning): void {
    this.warningsByText.set(`${warning.code} ${warning.message}`, warning);
  }

  /** Gives the property's result if this is the first verdict on it. */
  recordVerdict(message: Message<"verdict">): PropertyResult | undefined {
    const entry = this.entry(message.property);
    const { property, found } = entry;
    const { engine } = message;
    if (message.final) this.open.delete(property.index);
    if (message.verdict === "safe") {
      entry.found ??= { ...property, verdict: "safe", engine, proof: message.proof };
    } else if (!found || (found.verdict === "unsafe" && isBetter(message.trace, found.trace))) {
      entry.found = { ...property, verdict: "unsafe", engine, trace: message.trace };
    }
    return found ? undefined : entry.found;
  }

  record(message: Message<"limit" | "safe-depth" | "induction-path">): void {
    const entry = this.entry(message.property);
    if (message.type === "safe-depth") entry.safeDepth = Math.max(entry.safeDepth, message.depth);
    else if (message.type === "induction-path") entry.inductionPath = message.trace;
    else if (entry.limit !== "max-depth") entry.limit = message.reason;
  }

  recordProofFound(index: number): void {
    this.entry(index).proofFound = true;
  }

  /** Gives nothing if a property has neither a verdict nor a reason to lack one. */
  results(cutShortBy: "timeout" | "memory" | undefined): PropertyResult[] | undefined {
    const results = this.properties.map((property): PropertyResult | undefined => {
      if (property.kind === "justice") {
        return { ...property, verdict: "unknown", reason: "unsupported", safeDepth: 0 };
      }
      const entry = this.entry(property.index);
      if (entry.found) return entry.found;
      const { safeDepth, inductionPath } = entry;
      const reason = reasonFor(entry, cutShortBy);
      const path = inductionPath && { inductionPath };
      return reason && { ...property, verdict: "unknown", reason, safeDepth, ...path };
    });
    return results.every((result) => result !== undefined) ? results : undefined;
  }

  private entry(index: number): Entry {
    const entry = this.entries.get(index);
    if (!entry) throw new RangeError(`Property ${index} is not being checked.`);
    return entry;
  }
}

function isBetter(trace: Trace, than: Trace): boolean {
  const difference = trace.steps.length - than.steps.length;
  return difference < 0 || (difference === 0 && trace.shortest && !than.shortest);
}

function reasonFor(entry: Entry, cutShortBy: UnknownReason | undefined): UnknownReason | undefined {
  if (entry.proofFound && cutShortBy === "timeout") return "unchecked";
  // One worker's share of the queries is not the whole limit, but its depth is.
  return entry.limit === "max-depth" ? entry.limit : (cutShortBy ?? entry.limit);
}
