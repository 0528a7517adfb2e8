/** The public interface of `kstep/verilog`. All of it is promised, so add to it sparingly. */
export { checkVerilog } from "./check.js";
export { checkProject } from "./project/check.js";
export { listTasks } from "./project/read.js";
export type * from "./project/types.js";
export { synthesize } from "./synthesize.js";
export type * from "./types.js";
