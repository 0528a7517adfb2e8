/** One check by the command, of any kind of input. Under `--watch` there is one for each save. */
import type { Hints } from "../design/index.js";
import type { CheckOptions } from "../options.js";
import type { Result } from "../result.js";
import type { Task } from "../task/task.js";
import type { ProjectResult } from "../verilog/project/types.js";
import { checkOptions, type Flags } from "./arguments.js";
import { readInput, requireWritable } from "./files.js";
import type { Suite } from "./junit.js";
import { type OnProgress, showProgress } from "./progress.js";
import { warmUpCore } from "./warm-up.js";

const OUTPUT_FLAGS = ["witness", "vcd", "yw", "certificate", "model", "junit", "csv"] as const;

export interface Outcome {
  status: number;
  suites: Suite[];
  /** The hints of the next session. */
  result?: Result | ProjectResult;
}

export interface Surroundings {
  /** Ends the check with what it has found. */
  stop: AbortSignal;
  /** Ends it without a word. */
  signal?: AbortSignal;
  earlier?: Outcome["result"];
  /** Hears of each input before it is read. */
  onInput?: (path: string) => void;
}

export class Session {
  readonly inputs = new Set<string>();
  readonly #showProgress = showProgress();
  readonly options: CheckOptions;
  readonly task: Task;

  constructor(
    /** With the file lists written out, once they are read. */
    public flags: Flags,
    readonly surroundings: Surroundings,
  ) {
    const { stop, signal } = surroundings;
    this.options = { ...checkOptions(flags), stop, signal };
    this.task = { onFailure: flags["first-failure"] ? "stop" : undefined };
  }

  readonly onProgress: OnProgress = (progress) => {
    if (progress.phase === "loading") warmUpCore();
    this.#showProgress(progress);
  };

  addInput(path: string): void {
    this.inputs.add(path);
    this.surroundings.onInput?.(path);
  }

  readonly read = (path: string): Promise<Uint8Array> => {
    this.addInput(path);
    return readInput(path, this.surroundings.stop);
  };

  async readHints(): Promise<Hints | undefined> {
    const { earlier } = this.surroundings;
    const given = await Promise.all((this.flags.hints ?? []).map(this.read));
    const all = earlier && "version" in earlier ? [earlier, ...given] : given;
    return all.length > 0 ? all : undefined;
  }

  /** To be called once the inputs are known, and before the search. */
  requireOutputs(): void {
    for (const flag of OUTPUT_FLAGS) {
      const path = this.flags[flag];
      if (path !== undefined) requireWritable(path, this.inputs);
    }
  }
}
