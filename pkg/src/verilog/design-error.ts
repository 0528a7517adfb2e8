import type { Diagnostic } from "../error.js";
import type { SourcePlace } from "./types.js";

/** One or more faults in the design. It leaves the worker as an error of the same code. */
export class DesignError extends Error {
  code: "bad-design" | "bad-option" | "too-large" = "bad-design";
  /** The first error is the one that `message` and `source` give. */
  diagnostics: Diagnostic[];
  readonly source: SourcePlace | undefined;

  constructor(message: string, source?: SourcePlace) {
    super(message);
    this.source = source && { file: source.file, line: source.line, column: source.column };
    this.diagnostics = [{ severity: "error", message, ...this.source }];
  }

  withCode(code: DesignError["code"]): this {
    this.code = code;
    return this;
  }
}

/** Gathers faults, so that one run reports all of them. */
export class Faults {
  readonly #diagnostics = new Map<string, Diagnostic>();

  add(diagnostic: Diagnostic): void {
    this.#diagnostics.set(JSON.stringify(diagnostic), diagnostic);
  }

  /** Runs work that the rest can do without. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof DesignError) || error.code !== "bad-design") throw error;
      for (const diagnostic of error.diagnostics) this.add(diagnostic);
    }
  }

  throwIfAny(): void {
    const diagnostics = [...this.#diagnostics.values()];
    const first = diagnostics.find(({ severity }) => severity === "error");
    if (first === undefined) return;
    const { message, file, line = 1, column = 1 } = first;
    const error = new DesignError(message, file === undefined ? undefined : { file, line, column });
    error.diagnostics = diagnostics;
    throw error;
  }
}
