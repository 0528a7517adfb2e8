/** Remakes the gallery's AIGER files and maps from their Verilog: `node www/examples/synthesize.js` */
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { loadSynthesizer } from "../../scripts/yosys.js";

// The tests' own AIGER files come from a Yosys too old to put the assertions' names in a map.
const SOURCES = [
  "../../tests/models/designs/arbiter.sv",
  "../../tests/models/designs/contradictory_assumptions.sv",
  "../../tests/models/designs/fifo.sv",
  "../../tests/models/designs/fifo_bug.sv",
  "../../tests/models/designs/traffic_light_bug.sv",
  "../../tests/models/designs/uninit_register.sv",
  "deep_fifo.sv",
];

const synthesize = await loadSynthesizer();

for (const source of SOURCES) {
  const verilog = readFileSync(new URL(source, import.meta.url), "utf8");
  const { model, aim, ywa } = await synthesize(verilog);
  const path = (/** @type {string} */ extension) =>
    new URL(`designs/${basename(source, ".sv")}.${extension}`, import.meta.url);
  // Wires that Yosys made up would only crowd the waveform.
  const named = Buffer.from(aim)
    .toString()
    .replace(/^wire .* (\$.*|_witness_.*|.*_EN)\n/gm, "");
  writeFileSync(path("aig"), model);
  writeFileSync(path("aim"), named);
  writeFileSync(path("ywa"), `${JSON.stringify(JSON.parse(Buffer.from(ywa).toString()))}\n`);
}
