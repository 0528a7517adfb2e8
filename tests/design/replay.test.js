/** Yosys's own simulator judges our names and our `.yw` files. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { check, readTrace, toVcd, toYosysWitness } from "kstep";
import { cache, installFromConda, outputOf } from "../../scripts/programs.js";
import { loadSynthesizer } from "../../scripts/yosys.js";
import { checkDesign, numbers, read } from "./support.js";

/** YoWASP's builds have no `sim`, and Debian 12's cannot read a `.yw` file. conda-forge's can. */
function findSimulator() {
  const environment = join(cache, "yosys");
  const installed = join(environment, "bin", "yosys");
  const canReplay = (program) => outputOf(program, ["-p", "help sim"])?.includes("-summary");
  const found = ["yosys", installed].find(canReplay);
  if (found) return found;
  return installFromConda("Yosys", environment, ["yosys"]) ? installed : undefined;
}

const simulator = findSimulator();
const synthesize = await loadSynthesizer();
const skip =
  !simulator && "there is no Yosys whose sim reads .yw, and micromamba could not install one";

const cwd = mkdtempSync(join(tmpdir(), "kstep-"));
after(() => rmSync(cwd, { recursive: true, force: true }));

/** The assertions that fail in the last step when Yosys runs the source on the trace. */
function replay(source, result, property) {
  writeFileSync(join(cwd, "design.sv"), source);
  writeFileSync(join(cwd, "trace.yw"), toYosysWitness(result, property));
  const script = `read_verilog -sv -formal design.sv; prep -auto-top; rename -witness; async2sync
                  sim -hdlname -r trace.yw -summary summary.json`;
  execFileSync(simulator, ["-q", "-l", "log.txt", "-p", script], { cwd, stdio: "pipe" });
  const { assertions } = JSON.parse(readFileSync(join(cwd, "summary.json"), "utf8"));
  assert.ok(
    assertions.every(({ type }) => type === "$assert"),
    "an assumption failed",
  );
  // Yosys also fails an assertion on an undefined value, so agreement shows that none is missing.
  const { length, buses } = readTrace(result, property);
  const steps = Array.from({ length }, (_, step) => step);
  assert.deepEqual(
    steps.map((at) => assertions.filter(({ step }) => step === at).length),
    steps.map(
      (at) => buses.filter(({ kind, values }) => kind === "bad" && values[at] === "1").length,
    ),
    "the number of failing assertions in each step",
  );
  return assertions
    .filter(({ step }) => step === property.trace.steps.length - 1)
    .map(({ path }) => path.join(".").replaceAll("\\", ""));
}

const failures = (result) => result.properties.filter(({ verdict }) => verdict === "unsafe");

for (const maps of [["ywa"], ["aim"], []]) {
  test(`fifo_bug replays with ${maps[0] ?? "symbols"} from Yosys 0.23`, { skip }, async () => {
    const result = await checkDesign("fifo_bug", maps);
    const source = read("designs/fifo_bug.sv").toString();
    const failed = [];
    for (const property of failures(result)) failed.push(replay(source, result, property));
    assert.ok(failed.every((names) => names.length > 0));
    assert.deepEqual(new Set(failed.flat()), new Set(["no_overflow", "data_intact"]));
  });
}

for (const design of ["uninit_register", "uninit_register_no_zinit"]) {
  test(`${design} replays from the initial values that the trace chose`, { skip }, async () => {
    const result = await checkDesign(design, design.endsWith("zinit") ? ["aim"] : ["ywa"]);
    const source = read("designs/uninit_register.sv").toString();
    assert.deepEqual(replay(source, result, failures(result)[0]), ["short_pulse"]);
  });
}

test("fifo_bug replays to the assertions that a current Yosys's map names", { skip }, async () => {
  const source = read("designs/fifo_bug.sv").toString();
  const { model, ywa } = await synthesize(source);
  const result = await check(model, { map: ywa });
  assert.deepEqual(
    failures(result)
      .map(({ name }) => name)
      .sort(),
    ["data_intact", "no_overflow"],
  );
  for (const property of failures(result)) {
    assert.ok(replay(source, result, property).includes(property.name));
  }
});

test("a design with instances keeps its names, and replays", { skip }, async () => {
  const source = readFileSync(new URL("designs/nested.sv", import.meta.url), "utf8");
  const { model, aim, ywa } = await synthesize(source);
  for (const map of [aim, [aim, ywa]]) {
    const result = await check(model, { map });
    const { byName } = readTrace(result);
    assert.equal(numbers(byName.get("timer.left"))[0], 5);
    assert.equal(byName.get("timer.clk").kind, "clock");
    assert.deepEqual(byName.get("left").values, byName.get("timer.left").values);
    const [address, stored] = ["address", "stored"].map((name) => byName.get(name).values);
    for (const [step, word] of address.entries()) {
      assert.equal(stored[step], byName.get(`bank.mem[${word}]`).values[step]);
    }
    assert.match(replay(source, result, failures(result)[0]).join(), /_witness_/);
  }
  const proved = await check(model, { map: ywa, properties: ["timer.in_range"] });
  assert.equal(proved.verdict, "safe");
});

for (const [design, map, assertion] of [
  ["generate_block_register", undefined, "few"],
  ["bus_with_start_offset", "aim", "seen"],
]) {
  test(`${design} replays on guessed paths and offsets`, { skip }, async () => {
    const result = await check(read(`faults/${design}.aig`), {
      map: map && read(`faults/${design}.${map}`),
    });
    const source = read(`faults/${design}.sv`).toString();
    assert.deepEqual(replay(source, result, failures(result)[0]), [assertion]);
  });
}

test("a falling clock and a port with a dot replay without a warning", { skip }, async () => {
  const source = `module falling(input clk, input \\a.b );
    reg [1:0] n = 0;
    always @(negedge clk) n <= n + \\a.b ;
    always @* low: assert (n != 2);
  endmodule`;
  const { model, aim, ywa } = await synthesize(source);
  const result = await check(model, { map: [aim, ywa] });
  assert.match(toVcd(result), /\$var wire 1 \S+ a\.b \$end/);
  assert.deepEqual(replay(source, result, failures(result)[0]), ["low"]);
  assert.doesNotMatch(readFileSync(join(cwd, "log.txt"), "utf8"), /Warning: Yosys witness/);
});

test("aiger.ys keeps liveness, and writes the covers as a model of their own", async () => {
  const { covers, ...design } = await synthesize(`module top(input clk, go);
    reg [1:0] n = 0;
    always @(posedge clk) if (go && n < 2) n <= n + 1;
    always @* begin assert (n != 3); cover (n == 2); cover (n == 3); end
    always @(posedge clk) assert property (s_eventually n == 2);
  endmodule`);
  const outcomes = async ({ model, aim, ywa }) =>
    (await check(model, { map: [aim, ywa] })).properties
      .map(({ kind, verdict }) => `${kind} ${verdict}`)
      .sort();
  assert.deepEqual(await outcomes(design), ["bad safe", "justice unsafe"]);
  assert.deepEqual(await outcomes(covers), ["bad safe", "bad unsafe"]);
});
