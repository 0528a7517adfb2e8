/**
 * Random designs, run by Icarus and as kstep's model on the same inputs. No bit that Icarus defines
 * may differ, whatever values the model's x take. `DESIGNS=10000` makes a long run.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { synthesize } from "kstep/verilog";
import { ensureIcarus } from "../../scripts/system-tools.js";
import { temporaryFolder } from "../package/support.js";
import { INPUTS, randomDesign } from "./differential/generator.js";
import { interpret } from "./differential/interpreter.js";
import { randomFrom } from "./differential/random.js";

const [FIRST, DESIGNS] = [Number(process.env.FIRST ?? 0), Number(process.env.DESIGNS ?? 60)];
const [BATCH, CYCLES] = [20, 16];
const skip = !ensureIcarus() && "needs Icarus Verilog 13";
const PORTS = Object.entries({ rst: 1, ...INPUTS });

/** For each cycle, the bits of each name just before the clock's edge. */
function simulate(folder, source, names, stimulus) {
  const cycle = (inputs) =>
    `#1 ${PORTS.map(([port]) => `${port} = ${inputs[port]};`).join(" ")} #1 show; clk = 1; #1 clk = 0;`;
  const bench = `module bench;
    reg clk = 0; ${PORTS.map(([port, width]) => `reg [${width - 1}:0] ${port};`).join(" ")}
    top top(.*);
    task show; begin ${names.map((name) => `$write("%b ", top.${name});`).join("\n")} $display; end endtask
    initial begin ${stimulus.map(cycle).join("\n")} end
  endmodule`;
  writeFileSync(join(folder, "all.sv"), `${source}\n${bench}\n`);
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  run("iverilog", "-g2012", "-gstrict-expr-width", "all.sv");
  return run("vvp", "a.out")
    .trim()
    .split("\n")
    .map((line) => line.split(" "));
}

for (let first = FIRST; first < FIRST + DESIGNS; first += BATCH) {
  test(`designs ${first} to ${first + BATCH - 1}`, { skip }, async (context) => {
    const seeds = Array.from({ length: BATCH }, (_, at) => first + at);
    const designs = new Map(
      seeds.map((seed) => [`d${seed}`, randomDesign(`design${seed}`, randomFrom(seed))]),
    );
    const source = `${[...designs.values()].map(({ text }) => text).join("\n")}
      module top(input clk, ${PORTS.map(([port, width]) => `input [${width - 1}:0] ${port}`).join(", ")});
        ${seeds.map((seed) => `design${seed} d${seed}(clk, ${PORTS.map(([port]) => port).join(", ")});`).join("\n")}
      endmodule`;
    const names = [...designs].flatMap(([instance, design]) =>
      design.names.map((name) => `${instance}.${name}`),
    );
    const random = randomFrom(first);
    const stimulus = Array.from({ length: CYCLES }, () => ({
      ...Object.fromEntries(PORTS.map(([port, width]) => [port, random.value(width)])),
      rst: BigInt(random.below(5) === 0),
    }));

    const expected = simulate(temporaryFolder(context), source, names, stimulus);
    const { model } = await synthesize({ "all.sv": source }, { top: "top" });
    const step = interpret(new TextDecoder().decode(model), random.bits);
    const differences = new Map();
    let [defined, total] = [0, 0];
    for (const [cycle, inputs] of stimulus.entries()) {
      const valueOf = step(inputs);
      for (const [at, name] of names.entries()) {
        const [theirs, ours, instance] = [expected[cycle][at], valueOf(name), name.split(".")[0]];
        defined += theirs.replace(/[xz]/g, "").length;
        total += ours.length;
        if (new RegExp(`^${theirs.replace(/[xz]/g, ".")}$`).test(ours) || differences.has(instance))
          continue;
        const given = PORTS.map(([port]) => `${port}=${inputs[port]}`).join(" ");
        const title = `${name} in cycle ${cycle} (${given}) is ${ours}, and ${theirs} in Icarus`;
        differences.set(instance, `${title}\n${designs.get(instance).text}`);
      }
    }
    assert.ok(differences.size === 0, [...differences.values()].join("\n\n"));
    assert.ok(defined > 0.8 * total, `only ${defined} of ${total} bits are defined`);
  });
}
