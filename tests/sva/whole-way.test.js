/**
 * Random properties as text, through slang, the elaborator and the checker, against the
 * interpreter. `SVA_DESIGNS=300 node tests/sva/whole-way.test.js` is the long run.
 */
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkSource, outcomesOf } from "../verilog/support.js";
import { interpret, Word } from "./annex-f.js";
import { isRefused } from "./compare.js";
import { generator, INPUTS } from "./generate.js";
import { toSource } from "./print.js";

const DESIGNS = Number(process.env.SVA_DESIGNS ?? 8);
const STATEMENTS = 25;
const HORIZON = 70;

/** A design whose only run is the word. */
function player({ letters, loopStart }, lines) {
  const wires = INPUTS.map((name) => {
    const bits = letters.map((letter) => letter[name]).reverse();
    return `wire [7:0] ${name}_all = 8'b${bits.join("")}; wire ${name} = ${name}_all[at];`;
  });
  return `module top (input logic clk);
    logic [2:0] at = 0;
    always_ff @(posedge clk) at <= at == ${letters.length - 1} ? 3'd${loopStart} : at + 3'd1;
    ${[...wires, ...lines].join("\n")}
  endmodule`;
}

function statementsOf(seed, role) {
  const { statement, lasso } = generator(seed);
  const all = Array.from({ length: STATEMENTS }, statement);
  return { statements: all.filter((each) => !isRefused(each, role)), lasso: lasso() };
}

for (const role of ["assert", "cover"]) {
  test(`verdicts and steps are the interpreter's: ${role}`, async () => {
    for (let seed = 0; seed < DESIGNS; seed++) {
      const { statements, lasso } = statementsOf(seed, role);
      const lines = statements.map((each, at) => toSource(each, role, `s${at}`));
      const { properties, covers } = await checkSource(player(lasso, lines));
      assert.equal(properties.length + covers.length, lines.length);
      const word = new Word(lasso.letters, lasso.loopStart, HORIZON);
      for (const { name, verdict, startStep, markedStep } of [...properties, ...covers]) {
        const at = Number(name.slice(1));
        const [meaning, place] = [interpret(statements[at], role), `seed ${seed}: ${lines[at]}`];
        const isFound = meaning.isFound(word, role === "cover" ? HORIZON >> 1 : undefined);
        assert.equal(verdict, isFound ? "unsafe" : "safe", place);
        const length = markedStep === undefined ? undefined : markedStep + 1;
        if (isFound) assert.ok(meaning.isFoundFrom(startStep, word, length), place);
      }
    }
  });
}

test("under several clocks the verdicts are the same, if the clock keeps ticking", async () => {
  for (let seed = 0; seed < DESIGNS / 2; seed++) {
    const { statements: all, lasso } = statementsOf(seed, "assert");
    // There `disable iff` also sees the value that a register takes at the edge.
    const statements = all.filter(({ disable }) => disable === undefined);
    const lines = statements.map((each, at) => toSource(each, "assert", `s${at}`));
    const source = player(lasso, [...lines, "assume property (@(posedge clk) s_nexttime 1);"]);
    const outcomes = outcomesOf(await checkSource(source, { clocking: "multiple" }));
    const word = new Word(lasso.letters, lasso.loopStart, HORIZON);
    for (const [at, statement] of statements.entries()) {
      const expected = interpret(statement, "assert").isFound(word) ? "unsafe" : "safe";
      assert.equal(outcomes[`s${at}`], expected, `seed ${seed}: ${lines[at]}`);
    }
  }
});

test("an assumption allows exactly the endless runs that satisfy it", async () => {
  for (let seed = 0; seed < DESIGNS; seed++) {
    const { statements, lasso } = statementsOf(seed, "assume");
    const word = new Word(lasso.letters, lasso.loopStart, HORIZON);
    // Only a run that keeps its assumption, and is fair to it, can break the assertion.
    for (const statement of statements.slice(0, 3)) {
      const assumption = toSource(statement, "assume", "s");
      const source = player(lasso, [
        assumption,
        "assert property (@(posedge clk) s_eventually 0);",
      ]);
      const { verdict } = await checkSource(source);
      assert.equal(verdict !== "unsafe", interpret(statement, "assume").isFound(word), source);
    }
  }
});

test("over free inputs, assuming a property proves it", async () => {
  for (let seed = 0; seed < DESIGNS; seed++) {
    const { statements } = statementsOf(seed, "assume");
    const [statement] = statements.filter((each) => !isRefused(each, "assert"));
    const source = `module top (input logic clk, ${INPUTS.join(", ")});
      ${toSource(statement, "assume", "given")}
      ${toSource(statement, "assert", "wanted")}
    endmodule`;
    const [{ verdict, reason }] = (await checkSource(source)).properties;
    assert.ok(verdict === "safe" || reason === "vacuous", source);
  }
});
