/** A model under a task, and the further checks that improve on the result of its search. */
import { check } from "../index.js";
import type { CheckOptions } from "../options.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";

export interface Subject<R extends Result> {
  model: Uint8Array;
  search(options: CheckOptions): Promise<R>;
  /** Gives a property of the model the form that it has in the results of `search`. */
  locate(property: PropertyResult, words: Result["words"]): PropertyResult;
}

export function plainModel(model: Uint8Array): Subject<Result> {
  return { model, search: (options) => check(model, options), locate: (property) => property };
}

/** Runs further checks of the model within what is left of the user's limits. */
export class FollowUp {
  queries = 0;
  readonly #started = performance.now();

  constructor(
    readonly model: Uint8Array,
    readonly options: CheckOptions,
  ) {}

  get elapsedMs(): number {
    return performance.now() - this.#started;
  }

  /** The user's options, with what is left of their limits, and at most this time. */
  within(budgetMs: number): CheckOptions {
    const { timeoutMs = Infinity, maxQueries = Infinity } = this.options;
    return {
      ...this.options,
      timeoutMs: Math.max(0, Math.min(budgetMs, timeoutMs - this.elapsedMs)),
      maxQueries: Math.max(0, maxQueries - this.queries),
      hints: undefined,
      onProgress: undefined,
    };
  }

  get isSpent(): boolean {
    const { timeoutMs, maxQueries, stop } = this.within(Infinity);
    return timeoutMs === 0 || maxQueries === 0 || stop?.aborted === true;
  }

  /** BMC takes one step at a time, so the trace that it finds is a shortest one. */
  async bmc(
    properties: readonly string[],
    maxDepth: number,
    budgetMs: number,
    more: CheckOptions = {},
  ): Promise<PropertyResult[]> {
    const result = await check(this.model, {
      ...this.within(budgetMs),
      engine: "bmc",
      workers: this.options.workers === 0 ? 0 : 1,
      properties,
      maxDepth,
      ...more,
    });
    this.queries += result.stats.queries;
    return result.properties;
  }
}

export function byLabel<T extends PropertyResult>(properties: readonly T[]): Map<string, T> {
  return new Map(properties.map((property) => [labelOf(property), property]));
}
