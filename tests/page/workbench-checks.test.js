/** verilog.html: verdicts, waveforms and proofs as they follow the edits. */
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import { button, download } from "./actions.js";
import {
  benchTest,
  gutter,
  hoverOver,
  listed,
  openProject,
  openTexts,
  rewrite,
  row,
  settle,
  SLOW,
  url,
  values,
} from "./workbench.js";

test("verilog.html is one file of at most 25 MB", () => {
  assert.ok(statSync(new URL(url)).size <= 25e6);
});

benchTest("verdicts, the waveform and errors follow the edits", async (page) => {
  await openProject(page, "A FIFO with a bug");
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), [
    "unsafe no_overflow",
    "safe count_matches",
    "safe never_both",
    "reached fills_up",
  ]);
  assert.deepEqual(await values(page), { clk: "", "count[2:0]": "5" });
  await page.locator(".verdicts [data-look=reached]").click();
  await page.getByRole("heading", { name: "How fills_up is reached" }).waitFor();

  await rewrite(page, "assign full", "assign full = level >;");
  await settle(page, "Error fifo.sv:15 .*[Ee]xpected");
  assert.deepEqual(await gutter(page), ["error assign full = level >;"]);
  assert.match(await page.locator(".line-error").textContent(), /expected/);

  await rewrite(page, "assign full", "assign full = level == DEPTH;");
  await settle(page, "Safe 3 of 3 assertions proved · 1 of 1 cover reached");
});

benchTest("every error is listed, and marked on its line", async (page) => {
  await openTexts(page, {
    "two.sv":
      "module two (input a);\n  always @* assert (b);\n  always @* assert (c);\nendmodule\n",
  });
  await settle(page, "Error two.sv:2 .*b");
  assert.match(await page.getByRole("alert").innerText(), /^two.sv:3 .*c/);
  assert.equal(await page.locator(".line-error").count(), 2);
});

benchTest(
  "an edit takes the old verdicts away, and new ones come as they are found",
  async (page) => {
    await openTexts(page, { "slow.sv": SLOW });
    await row(page, /proved.*quick/).waitFor();
    assert.deepEqual(await listed(page), ["checking slow", "proved quick"]);

    await rewrite(page, "quick:", "always_comb quick: assert (few != ;");
    assert.deepEqual(
      (await gutter(page)).filter((mark) => mark.startsWith("safe")),
      [],
    );
    assert.equal(await row(page, "proved").count(), 0);
    await settle(page, "Error");
    await rewrite(page, "quick:", "always_comb quick: assert (few != 2);");
    assert.equal(await page.locator(".line-error, .verdict.error").count(), 0);

    await page.getByRole("heading", { name: "How quick fails" }).waitFor();
    assert.deepEqual(await listed(page), ["fails quick", "checking slow"]);
    assert.deepEqual(await gutter(page), ["checking slow", "unsafe quick"]);
    assert.match(await download(page, "VCD"), /\$var \w+ 2 \S+ few/);
    assert.match(await page.getByRole("status").innerText(), /^Checking/);
  },
);

benchTest("Stop, also clicked twice, keeps the failure and lists the rest", async (page) => {
  await openTexts(page, { "slow.sv": SLOW.replace("few != 3", "few != 2") });
  await row(page, "fails").waitFor();
  await button(page, "Stop").dblclick({ delay: 100 });
  await row(page, /slow.*stopped after \d/).click();
  await settle(page, "Stopped 1 of 2 assertions can fail");
  assert.deepEqual(await listed(page), ["fails quick", "unknown slow"]);
  await row(page, "quick").click();
  assert.equal((await values(page))["few[1:0]"], "2");
  assert.match(await download(page, "VCD"), /\$enddefinitions/);
});

const MANY = `module many (input clk, input [9:0] n);
  logic [9:0] last = 0;
  always_ff @(posedge clk) last <= n > 999 ? n : 0;
  for (genvar i = 1; i < 1000; i++) begin : g
    always_comb never: assert (last != i);
  end
  always_comb mine: assert (last != 5);
endmodule
`;

benchTest("of 1,000 properties a new failure comes first, on whichever page", async (page) => {
  await openTexts(page, { "many.sv": MANY });
  await settle(page, "Safe 1,000 of 1,000");
  assert.ok((await page.locator(".bench > .stack *").count()) < 300);
  await button(page, "Next properties").click();
  await row(page, "proved").first().click();
  await rewrite(page, "mine:", "always_comb mine: assert (last != 1005);");
  await settle(page, "Unsafe 1 of 1,000");
  assert.equal((await listed(page))[0], "fails mine");
  await page.getByRole("heading", { name: "How mine fails" }).waitFor();

  await button(page, "fails 1").click();
  assert.deepEqual(await listed(page), ["fails mine"]);
  await button(page, "all 1,000").click();
  await page.getByLabel("Search properties").fill("777");
  assert.match((await listed(page)).join(), /^proved [^,]*777[^,]*$/);
});

benchTest("the fields take what command lines write, or show their form", async (page) => {
  const design =
    "module top #(parameter FAIR = 0) (input a);\n  always @* assert (FAIR == `X);\nendmodule\n";
  await openTexts(page, { "top.sv": design });
  const [defines, parameters] = ["Defines", "Parameters"].map((name) => page.getByLabel(name));
  for (const [define, parameter, words] of [
    ["-DX=1", "", "Unsafe"],
    ["-DX=1", "FAIR: 1", "Safe"],
    ["+define+Y+X=2", ".FAIR(3)", "Unsafe"],
    ["X = 3, Y", "-GFAIR=3", "Safe"],
    ["X=1", "FAIR 1", "Error Under Parameters, “1” cannot be read. Write NAME=VALUE"],
    ["X=1 X=2", "", "Error Under Defines, X has two values"],
  ]) {
    await defines.fill(define);
    await parameters.fill(parameter);
    await settle(page, words);
  }
  await page.getByLabel("Time limit").fill("0");
  await page.keyboard.press("Enter");
  assert.equal(await page.getByLabel("Time limit").inputValue(), "60");
});

benchTest("a concurrent assertion shows its attempt, and needs its reset", async (page) => {
  await openProject(page, "Concurrent assertions");
  await settle(page, "Unsafe 1 of 3");
  const [start, end] = await page.locator(".marker:is(.attempt, .failure) text").allTextContents();
  assert.equal(end - start, 4);
  assert.equal((await values(page)).state, "WAIT");
  await page.locator(".waveform").press("Home");
  for (let step = 0; step < start; step++) await page.keyboard.press("ArrowRight");
  await page.getByText(`Step ${start}, where the attempt begins`).waitFor();
  assert.equal(await hoverOver(page, "assign ack", "state"), `In step ${start} state IDLE`);

  await rewrite(page, "WAIT: if", "WAIT: if (!stall || waited == 1) state <= DONE;");
  await settle(page, "Safe 3 of 3");
  await page.getByLabel("Reset").fill("");
  await settle(page, "Unsafe");
  await button(page, /^Start in the reset/).click();
  await settle(page, "Safe");
  assert.equal(await page.getByLabel("Reset").inputValue(), "!rst_n");
});

benchTest("an assertion that can fail at once or on a loop is one row", async (page) => {
  const design = `module until_b (input clk, a, b);
  default clocking @(posedge clk); endclocking
  assume property (a);
  waits: assert property (a s_until b);
  ends: assert property (b s_until a);
endmodule`;
  await openTexts(page, { "until.sv": design });
  await settle(page, "Unsafe 1 of 2");
  assert.deepEqual(await listed(page), ["fails waits", "proved ends"]);
  await page.getByText("repeats for ever").waitFor();
});

benchTest("the waveform has fields and enums, and takes signals from the tree", async (page) => {
  await openProject(page, "A package and an interface");
  await settle(page, "Unsafe 1 of 2");
  assert.equal("request.op" in (await values(page)), false);
  await button(page, "Signals").click();
  const tree = page.getByRole("group", { name: "Signals" });
  await tree.getByLabel("request", { exact: true }).check();
  await tree.getByText("box", { exact: true }).click();
  await tree.getByLabel("letter").uncheck();
  await page.locator(".waveform").press("ArrowLeft");
  await page.getByLabel("Radix").selectOption("binary");
  const bits = await values(page);
  assert.equal(bits["request[9:0]"], `01${bits["request.data[7:0]"]}`);
  assert.equal("box.letter[7:0]" in bits, false);
  await page.getByLabel("Radix").selectOption("unsigned");
  assert.equal((await values(page))["request.op"], "PUT");
  assert.match(await hoverOver(page, "case (bus", "op"), / bus.request.op PUT$/);
  assert.match(await hoverOver(page, "assign bus.data", "letter"), / box.letter \d+$/);

  await rewrite(page, "PUT: {full", "PUT: if (!full) {full, letter} <= {1'b1, bus.request.data};");
  await settle(page, "Safe");
});

const RING = `module ring (input clk);
  logic [2:4] token = 3'b100;
  always_ff @(posedge clk) token <= {token[4], token[2:3]};
endmodule
module top (input clk);
  ring r (clk);
  always_comb apart: assert (!(r.token[2] && r.token[3]));
  // here
endmodule
`;

benchTest("an invariant is in the design's names, and its assertions are proved", async (page) => {
  await openTexts(page, { "ring.sv": RING.replace("r.token[2] && r.token[3]", "&r.token[2:3]") });
  await settle(page, "Safe 1 of 1");
  await row(page, "apart").click();
  const clauses = await page.getByRole("list", { name: "Clauses" }).innerText();
  assert.match(clauses, /r\.token\[4\]/);
  assert.doesNotMatch(clauses, /token\[[01]\]/);
  await button(page, "Copy as assertions").click();
  const assertions = await page.locator(".assertions").textContent();
  await rewrite(page, "// here", assertions);
  const count = assertions.match(/assert \(/g).length + 1;
  await settle(page, `Safe ${count} of ${count}`);
});

benchTest("a proof on terms says that it holds at every width", async (page) => {
  await openProject(page, "A wide datapath");
  await settle(page, "Safe");
  await page.locator(".verdicts [data-look=safe]").first().click();
  await page.getByText(/holds at every width of the .* any function in place of .*mul/).waitFor();
  assert.match(await page.getByRole("list", { name: "Clauses" }).innerText(), /== \S+ \* \S+/);
});

benchTest("each other example shows what it says, and its advice mends it", async (page) => {
  await openProject(page, "A skid buffer, in three files");
  await settle(page, "Safe");
  await row(page, "sink.keeps").click();
  assert.deepEqual(await gutter(page), ["assumed kept", "safe keeps"]);

  await openProject(page, "Two clocks");
  await settle(page, "Unsafe.*clocks tick freely");
  await rewrite(page, "wire send", "wire send = pulse && !busy;");
  await settle(page, "Safe");

  await openProject(page, "An arbiter that starves");
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), ["safe exclusive", "safe serves_0", "unsafe serves_1"]);
  await page.getByText("repeats for ever").waitFor();
  await page.getByLabel("Parameters").fill("FAIR=1");
  await settle(page, "Safe");

  await openProject(page, "A memory of 64 kbit");
  await settle(page, "Safe");

  await openProject(page, "A proof for the wrong reason");
  await settle(page, "Safe");
  assert.match(await page.getByRole("note").textContent(), /never enabled.*starts_in_reset/);
  await rewrite(page, "starts_in_reset", "initial assume (rst);");
  await settle(page, "Unsafe");
});

benchTest("axe finds no fault, and nothing is wider than a phone", async (page) => {
  await openProject(page, "A package and an interface");
  await settle(page, "Unsafe");
  await page.evaluate(axe.source);
  for (const name of ["Signals", /^Files/]) await button(page, name).click();
  for (const [colorScheme, width] of [
    ["dark", 390],
    ["light", 1440],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`),
      [],
    );
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width);
  }
});
