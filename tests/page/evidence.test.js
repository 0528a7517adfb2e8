/** Joint proofs, packed results, lassos and words. */
import assert from "node:assert/strict";
import { zipSync } from "fflate";
import { unpackResult, verify } from "kstep";
import { button, choose, download, file, modelFile, paste, status } from "./actions.js";
import { endlessCounter, shiftRegister } from "./circuits.js";
import { pageTest } from "./harness.js";
import { add, runAll, scores } from "./racing.js";

pageTest("a joint proof names its properties, and one certificate covers all", {}, async (page) => {
  const model = modelFile("designs/fifo.aig");
  await choose(page, "Choose a file", [model, modelFile("designs/fifo.ywa")]);
  await status(page, /^Safe All 4/);
  await page.getByText(/One proof covers .+ and /).waitFor();
  const whole = await verify(model.buffer, await download(page, "Certificate of all properties"));
  assert.deepEqual([whole.valid, whole.properties], [true, [0, 1, 2, 3]]);
  const single = await verify(model.buffer, await download(page, "Certificate"), { property: 0 });
  assert.equal(single.valid, true);
});

const PRODUCT = `1 sort bitvec 1\n2 sort bitvec 64\n3 input 2\n4 state 2 a\n5 state 2 square
6 state 1 valid\n7 zero 1\n8 init 1 6 7\n9 next 1 6 -7\n10 next 2 4 3\n11 mul 2 3 3\n12 next 2 5 11
13 mul 2 4 4\n14 neq 1 5 13\n15 and 1 6 14\n16 bad 15\n`;

pageTest("a proof on terms has its sentence, its lemmas and SMT-LIB", {}, async (page) => {
  await choose(page, "Choose a file", file("square.btor2", PRODUCT));
  await status(page, /^Safe/);
  await page
    .getByText(/every width of the 64-bit words, with any function in place of mul/)
    .waitFor();
  await page.getByText("¬valid ∨ square == a * a").waitFor();
  assert.match(String(await download(page, "SMT-LIB")), /\(declare-sort Word64 0\)/);
});

pageTest("the packed result is small, and unpacks to the plain one", {}, async (page) => {
  await choose(page, "Choose a file", file("many.aag", shiftRegister(100, 0, 30)));
  await status(page, /^Unsafe 30 of 30/);
  const [packed, plain] = [await download(page, "Packed"), await download(page, "JSON")];
  assert.ok(2 * packed.length < plain.length, `${packed.length} and ${plain.length} bytes`);
  assert.deepEqual(structuredClone(unpackResult(JSON.parse(packed))), JSON.parse(plain));
  assert.equal(await button(page, "Download Certificate of all properties").isDisabled(), true);
});

pageTest("a path that defeats induction names the property that it breaks", {}, async (page) => {
  await choose(page, "Choose a file", file("counter.aag", endlessCounter()));
  await page.getByLabel("Engine").selectOption("induction");
  await page.getByLabel("Time limit").fill("2");
  await page.keyboard.press("Enter");
  await page.getByText(/may never be reached. It breaks full/).waitFor();
});

pageTest("a lasso has its loop marked, and a justice proof its certificate", {}, async (page) => {
  const model = modelFile("live/justice_beside_bad_states.aag");
  await choose(page, "Choose a file", model);
  await status(page, /^Unsafe 2 of 4/);
  const { loopStart, steps } = JSON.parse(await download(page, "JSON")).properties[2].trace;
  await button(
    page,
    RegExp(`rests_at_2.*step ${steps.length - 1} back to step ${loopStart}`),
  ).click();
  await page.getByText(`Step ${loopStart}, where the loop starts`).waitFor();
  const [loop, cursor] = await Promise.all(
    [".loop", ".cursor"].map((mark) =>
      page
        .locator(`${mark} .column`)
        .evaluate(({ x, width }) => [x.baseVal.value, width.baseVal.value]),
    ),
  );
  assert.deepEqual(
    [loop[0], Math.round(loop[1] / cursor[1])],
    [cursor[0], steps.length - loopStart],
  );
  assert.equal((await verify(model.buffer, await download(page, "Witness"))).valid, true);

  await button(page, /rests_at_3/).click();
  await page.getByText("No fair loop").waitFor();
  const certificate = await download(page, "Certificate");
  assert.equal((await verify(model.buffer, certificate, { property: "j1" })).valid, true);

  await page.getByRole("link", { name: "Learn" }).click();
  await page.getByRole("slider").waitFor();
  await choose(page, "Open", model);
  await page.getByRole("note").filter({ hasText: "leaves out 2 properties" }).waitFor();
});

/** Its latch toggles. The property asks that it be 1 again and again, and fairness that it be 0. */
const FAIR_TOGGLE = "aag 1 0 1 0 0 0 0 1 1\n2 3\n1\n2\n3\nl0 tick\nf0 rests\n";

pageTest("a justice failure shows what recurs, and what is outside its loop", {}, async (page) => {
  const names = () => page.locator(".waveform dt").allTextContents();
  await choose(page, "Choose a file", file("toggle.aag", FAIR_TOGGLE));
  await page.getByText(/every round .* signal is 1, in step 1\. .* rests in step 0\./).waitFor();
  assert.deepEqual((await names()).slice(1), ["rests", "tick"]);
  assert.equal(await page.locator(".wave:is(.justice, .fairness)").count(), 2);

  await choose(page, "Open", modelFile("live/free_running_counter_outside_the_cone.aag"));
  await page.getByText("Outside the loop: uptime,").waitFor();
  assert.deepEqual(await page.locator(".outside dt").allTextContents(), ["uptime[31:0]"]);
  const marked = (await download(page, "VCD")).match(/\w+_outside_loop/g);
  assert.deepEqual(marked, ["uptime_outside_loop"]);
});

/** It counts from 0 to 5, and starts again. */
const COUNTER = `1 sort bitvec 1
2 sort bitvec 3
3 zero 2
4 state 2 count
5 init 2 4 3
6 constd 2 5
7 eq 1 4 6
8 inc 2 4
9 ite 2 7 3 8
10 next 2 4 9
11 ones 2
12 eq 1 4 11
13 bad 12 never_7 ; counter.sv:9.5-9.24
`;

pageTest(
  "BTOR2 shows words and memory cells, and gives evidence in its format",
  {},
  async (page) => {
    await button(page, /A memory of 64 kB/).click();
    await status(page, /^Unsafe/);
    await page.getByText("3 inputs · 3 registers · 1 memory").waitFor();
    const names = await page.locator(".waveform dt").allTextContents();
    assert.ok(names.includes("address[15:0]"), names.join());
    assert.ok(
      names.some((name) => /^memory\[\d+\]/.test(name)),
      names.join(),
    );
    await button(page, "Edit").click();
    const editor = page.getByLabel("BTOR2 text");
    const text = await editor.inputValue();
    const witness = await download(page, "Witness");
    assert.match(witness, /^sat\n/);
    assert.equal((await verify(text, witness)).valid, true);
    await editor.fill(text.replace("const 3 0", "const 3 1"));
    await status(page, /^Safe/);

    await paste(page, COUNTER);
    await page.getByRole("heading", { name: "pasted.btor2" }).waitFor();
    await page.getByLabel("Engine").selectOption("ic3");
    await button(page, /never_7\s*counter.sv:9.*Proved by IC3/).waitFor();
    assert.match(await page.getByRole("list", { name: "Clauses" }).innerText(), /count\[\d/);
    assert.equal((await verify(COUNTER, await download(page, "Certificate"))).valid, true);
  },
);

pageTest("Learn and Race take BTOR2", { fragment: "#learn" }, async (page) => {
  await choose(page, "Open", modelFile("btor2/array_with_32_bit_index.btor2"));
  await page.getByRole("alert").filter({ hasText: "memory that is too large" }).waitFor();
  await choose(page, "Open", file("counter.btor2", COUNTER));
  await page.getByText("count[2] count[1] count[0]").waitFor();
  assert.equal(await page.locator(".state.reachable").count(), 6);
  await button(page, "Last event").click();
  await status(page, /The property is safe/);

  await page.getByRole("link", { name: "Race" }).click();
  const archive = zipSync({
    "counter.btor": Buffer.from(COUNTER),
    "memory.btor2": modelFile("btor2/array_with_32_bit_index.btor2").buffer,
    "live.aag": modelFile("live/justice_reads_inputs.aag").buffer,
    "expected.csv": Buffer.from("file,property,verdict\ncounter,b0,safe\nlive.aag,j1,unsafe\n"),
  });
  await add(page, file("set.zip", archive));
  await runAll(page, 6);
  assert.match((await scores(page))[0], /Solved 2 of 3 .* 1 safe, 1 unsafe 1 wrong/);
});
