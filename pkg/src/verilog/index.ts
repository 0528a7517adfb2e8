/** The public interface of `kstep/verilog`. All of it is promised, so add to it sparingly. */
export { checkVerilog } from "./check.js";
export { synthesize } from "./synthesize.js";
export type * from "./types.js";
