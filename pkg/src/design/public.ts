/** The package exports all of this, so nothing here can ever be taken back. */
export { formatClause } from "./clauses.js";
export type { PropertyChoice } from "./select.js";
export { toVcd } from "./vcd.js";
export { readTrace, type Bus, type Waveform } from "./waveform.js";
export { toWitness } from "./witness.js";
export { toYosysWitness } from "./yosys-witness.js";
