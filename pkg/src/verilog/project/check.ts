/** Runs the tasks of a project side by side, and elaborates each of their designs once. */
import { KstepError } from "../../error.js";
import { without } from "../../shared/lazy.js";
import { isTagged } from "../../source.js";
import type { Task } from "../../task/task.js";
import { validate, type Rules } from "../../validate.js";
import { copyFiles, readRequest, verilogRules, type Request } from "../request.js";
import { resolveChoice } from "../selection.js";
import { assemble, elaborateInTime } from "../synthesize.js";
import type { VerilogFiles, VerilogOptions } from "../types.js";
import type { Elaboration } from "../yosys/protocol.js";
import { expandPattern, FileIndex, fillFolder, restoreSources, type Folder } from "./folder.js";
import { optionsOf, Project, type Plan } from "./read.js";
import { runJob, type Job } from "./task.js";
import type { ProjectOptions, ProjectResult, TaskResult } from "./types.js";

const isText = (value: unknown) => typeof value === "string";

const rules: Rules<ProjectOptions> = {
  ...verilogRules,
  project: ["the name of an .sby file", isText],
  tasks: [
    "an array of one or more names",
    (value) => Array.isArray(value) && value.length > 0 && value.every(isText),
  ],
};
Reflect.deleteProperty(rules, "includes");

/**
 * Checks the tasks of a SymbiYosys project. It rejects, with nothing run, if the .sby file has a
 * line for one of them that kstep does not take. A fault in a design is the status of its task.
 */
export function checkProject(
  files: VerilogFiles,
  options: ProjectOptions = {},
): Promise<ProjectResult> {
  return runProject(files, options, false);
}

/** With `firstFailure`, the first task that fails against its `expect` ends them all. */
export async function runProject(
  files: VerilogFiles,
  given: ProjectOptions,
  firstFailure: boolean,
): Promise<ProjectResult> {
  const options = validate(given, rules);
  const index = new FileIndex(copyFiles(files));
  const { only } = options;
  const plans = Project.open(index, options.project)
    .plans(options.tasks)
    .filter(({ settings }) => !only || (settings.mode === "cover") === (only === "covers"));
  if (plans.length === 0) throw new KstepError("no-property", `No task checks ${only ?? ""}.`);
  return { tasks: await new Run(index, options, plans, firstFailure).all() };
}

class Run {
  readonly #designs = new Map<string, Promise<Elaboration>>();
  readonly #stop = new AbortController();
  readonly #lanes: number;
  /** The choices of properties that no task has had so far, each with why. */
  readonly #unmatched = new Map<number | string, unknown>();
  readonly #matched = new Set<number | string>();

  constructor(
    private readonly index: FileIndex,
    private readonly options: ProjectOptions,
    private readonly plans: readonly Plan[],
    private readonly firstFailure: boolean,
  ) {
    const { workers = countCores(), maxMemoryMb = Infinity } = options;
    const affordable = Math.floor(maxMemoryMb / MIN_MEGABYTES_PER_TASK);
    this.#lanes = Math.max(1, Math.min(plans.length, workers, affordable));
  }

  async all(): Promise<TaskResult[]> {
    const { stop } = this.options;
    const halt = () => this.#stop.abort();
    if (stop?.aborted) halt();
    stop?.addEventListener("abort", halt);
    const results: (TaskResult | undefined)[] = [];
    // All lanes draw on one iterator, so each task goes to the first that is free.
    const queue = this.plans.entries();
    const work = async () => {
      for (const [at, plan] of queue) results[at] = await this.#run(plan);
    };
    try {
      await Promise.all(Array.from({ length: this.#lanes }, work));
    } finally {
      halt();
      stop?.removeEventListener("abort", halt);
    }
    for (const [choice, error] of this.#unmatched) if (!this.#matched.has(choice)) throw error;
    return results.filter((result) => result !== undefined);
  }

  async #run(plan: Plan): Promise<TaskResult | undefined> {
    const { onProgress, signal } = this.options;
    const started = performance.now();
    const onFailure: Task["onFailure"] = this.firstFailure ? "stop" : "hurry";
    const job: Job = {
      plan,
      onFailure,
      prepare: () => this.#prepare(plan),
      choose: (design) => this.#choose(design),
    };
    const finished = await runJob(job, signal);
    if (finished === undefined) return undefined;
    const { queries = 0, depth = 0 } = finished.result?.stats ?? {};
    const elapsedMs = performance.now() - started;
    const progress = { property: 0, depth, lemmas: [], queries, elapsedMs };
    onProgress?.({ phase: "checking", ...progress, task: plan.name, finished });
    if (this.firstFailure && finished.status === "fail" && !finished.isExpected) this.#stop.abort();
    return finished;
  }

  #prepare(plan: Plan): ReturnType<Job["prepare"]> {
    const folder = fillFolder(plan.entries, plan.inline, this.index);
    const request = readRequest(folder.files, this.#optionsFor(plan));
    request.order.reads = plan.script.reads.flatMap((read) => {
      const { defines, isFormal } = read;
      return expandPattern(read, folder).map((file) => ({ file, defines, isFormal }));
    });
    const key = JSON.stringify([{ ...request.order, files: null }, [...folder.origins]]);
    const known = this.#designs.get(key);
    // Another task's time limit is not this one's.
    const design = known?.catch((error: unknown) => {
      if (error instanceof KstepError && error.code === "timeout")
        return elaborate(request, folder);
      throw error;
    });
    const own = design ?? elaborate(request, folder);
    this.#designs.set(key, own);
    return { request, design: own };
  }

  #optionsFor(plan: Plan): VerilogOptions {
    const { hints, onProgress, ...given } = without(this.options, ["project", "tasks"]);
    const own = optionsOf(plan);
    const share = (total: number | undefined) => total && Math.floor(total / this.#lanes);
    return {
      ...given,
      top: given.top ?? own.top,
      clocking: given.clocking ?? own.clocking,
      parameters: { ...own.parameters, ...given.parameters },
      includes: plan.script.includes,
      timeoutMs: given.timeoutMs ?? plan.settings.timeoutMs,
      workers: share(given.workers),
      maxMemoryMb: share(given.maxMemoryMb),
      stop: this.#stop.signal,
      hints: isProjectResult(hints)
        ? hints.tasks.find(({ name }) => name === plan.name)?.result
        : hints,
      onProgress: onProgress && ((progress) => onProgress({ ...progress, task: plan.name })),
    };
  }

  #choose(design: Elaboration): (number | string)[] | undefined {
    return this.options.properties?.filter((choice) => {
      const { properties, covers } = assemble(design);
      try {
        resolveChoice(choice, [...properties, ...covers]);
        this.#matched.add(choice);
        return true;
      } catch (error) {
        if (!this.#unmatched.has(choice)) this.#unmatched.set(choice, error);
        return false;
      }
    });
  }
}

/** Under `maxMemoryMb`, a further task runs beside the others only if each gets this much. */
const MIN_MEGABYTES_PER_TASK = 256;

function countCores(): number {
  return (globalThis.navigator as Navigator | undefined)?.hardwareConcurrency ?? 1;
}

function isProjectResult(hints: ProjectOptions["hints"]): hints is ProjectResult {
  const { tasks } = (isTagged(hints, "Object") ? hints : {}) as { tasks?: unknown };
  return Array.isArray(tasks) && tasks.every((task) => isTagged(task, "Object"));
}

async function elaborate(request: Request, { origins }: Folder): Promise<Elaboration> {
  try {
    const design = await elaborateInTime(request);
    restoreSources(design, origins);
    return design;
  } catch (error) {
    if (error instanceof KstepError) restoreSources(error, origins);
    throw error;
  }
}
