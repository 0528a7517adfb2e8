/** What `checkProject` and `listTasks` take and give. All that they give is plain data. */
import type { Hints } from "../../design/index.js";
import type { ErrorCode, KstepError } from "../../error.js";
import type { Mode, Status } from "../../task/task.js";
import type { VerilogOptions, VerilogProgress, VerilogResult } from "../types.js";

export type TaskMode = Mode;
export type TaskStatus = Status;

/** The options of `checkVerilog` go before what the project says, and limits hold for each task. */
export interface ProjectOptions extends Omit<VerilogOptions, "includes" | "hints" | "onProgress"> {
  /** The name of the .sby file among the files. Default: the only one. */
  project?: string | undefined;
  /** Default: those tagged `default`, or else all. */
  tasks?: readonly string[] | undefined;
  /** From an earlier result of the project, each task gets its own. */
  hints?: ProjectResult | Hints | undefined;
  onProgress?: ((progress: ProjectProgress) => void) | undefined;
}

/** The fields of a `KstepError`. */
export interface TaskError extends Pick<KstepError, "file" | "line" | "column" | "diagnostics"> {
  code: ErrorCode;
  message: string;
}

/** A line of the section [files]. */
export interface TaskFile {
  /** What the script calls it. */
  name: string;
  /** Where it is among the files, or else the path as it is written. It may be a folder. */
  path: string;
}

export interface ProjectTask {
  /** A file without [tasks] has one task, which is named after the file. */
  name: string;
  /** Whether it runs when no task is named. */
  isDefault: boolean;
  /** Why kstep does not take it. It then has no mode, files or options. */
  error?: TaskError;
  mode?: TaskMode;
  /** In the modes `bmc` and `cover`. */
  depth?: number;
  files: TaskFile[];
  options: Pick<VerilogOptions, "top" | "parameters" | "clocking">;
}

export interface TaskResult {
  name: string;
  mode: TaskMode;
  /** In the modes `bmc` and `cover`. */
  depth?: number;
  status: TaskStatus;
  /** Whether the option `expect` lists the status. */
  isExpected: boolean;
  /** The reason for the status, and what is known beyond it, in words. */
  summary: string;
  /** Absent where the design could not be read, or has nothing to check in this mode. */
  result?: VerilogResult;
  /** Why the design could not be read. */
  error?: TaskError;
}

export interface ProjectResult {
  tasks: TaskResult[];
}

export interface ProjectProgress extends VerilogProgress {
  task: string;
  /** Set in the last event of a task. */
  finished?: TaskResult;
}
