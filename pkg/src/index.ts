/** The public interface. All of it is promised, so add to it sparingly. */
export { check } from "./check.js";
export type { Hints, MapSource, StepEvent } from "./design/index.js";
export * from "./design/public.js";
export { type ErrorCode, KstepError } from "./error.js";
export { toCertificate, verify } from "./evidence.js";
export { inspect } from "./inspect.js";
export type * from "./options.js";
export type * from "./result.js";
export { type PackedResult, packResult, unpackResult } from "./shared/pack.js";
export { steps } from "./steps.js";
