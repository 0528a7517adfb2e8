/** The designer's side of a check: names on the way out, hints on the way in. Not public. */
export { nameEvent, type StepEvent } from "./clauses.js";
export { claimWarnings, translateHints, type Hints } from "./hints.js";
export { applyMap, type MapSource } from "./map.js";
export { requireAssertion } from "./map-warnings.js";
