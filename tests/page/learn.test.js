import assert from "node:assert/strict";
import { shiftRegister } from "./circuits.js";
import { button, choose, file, MARKUP, modelFile, rowsOf, status } from "./actions.js";
import { pageTest } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const learn = { fragment: "#learn" };
const lesson = (/** @type {string} */ id) => ({ fragment: `#learn&v=1&lesson=${id}` });

const picture = (/** @type {Page} */ page) => page.locator("main").ariaSnapshot();
const lengthOf = async (/** @type {Page} */ page) =>
  Number(await page.getByRole("slider").getAttribute("max"));
const path = (/** @type {Page} */ page) => rowsOf(page.getByLabel("Counterexample"));

/**
 * @param {Page} page
 * @param {ReturnType<typeof file>} model
 */
async function openOwn(page, model) {
  await choose(page, "Open", model);
  await page.getByRole("heading", { name: model.name, exact: true }).waitFor();
}

/**
 * Calls `visit` at each position of the open lesson.
 * @param {Page} page
 * @param {(sentence: string) => Promise<void>} visit
 */
async function walk(page, visit) {
  const length = await lengthOf(page);
  for (let position = 0; position <= length; position++) {
    await page.getByText(`${position} of ${length}`, { exact: true }).waitFor();
    await visit(await page.getByRole("status").innerText());
    await page.keyboard.press("ArrowRight");
  }
}

pageTest("the circuit is shown with its resets, functions and P", lesson("bug"), async (page) => {
  const circuit = page.getByRole("region", { name: "The circuit" });
  assert.deepEqual(await rowsOf(circuit), [
    "q2 0 q2 ⊕ (en ∧ q0 ∧ q1)",
    "q1 0 q1 ⊕ (en ∧ q0)",
    "q0 0 q0 ⊕ en",
  ]);
  assert.deepEqual(await circuit.locator("dd").allTextContents(), ["¬q2 ∨ q1 ∨ q0", "en"]);

  await openOwn(page, file("free.aag", "aag 3 1 2 0 0 1 1\n2\n4 2 4\n6 5 1\n6\n3\n"));
  assert.deepEqual(await rowsOf(circuit), ["l0 0 or 1 i0", "l1 1 ¬l0"]);
  assert.match(await circuit.innerText(), /P\s+¬l1\s+Assumed\s+¬i0/);
});

pageTest("the first lesson shows that P is not inductive, and leads on", learn, async (page) => {
  await page.getByRole("slider").fill("4");
  await status(page, /P is true, and yet not inductive/);
  assert.equal(await page.locator(".state.named").getAttribute("data-state"), "101");
  await button(page, "Last event").click();
  await button(page, /^Next lesson/).click();
  await page.getByRole("heading", { name: "IC3 finds a proof" }).waitFor();
});

pageTest("each word is explained where it first appears", lesson("proof"), async (page) => {
  const open = new Map([
    ["frame", /\bframe/],
    ["inductive", /inductive/],
    ["relative to", /relative to/],
    ["generalize", /generaliz/],
  ]);
  const explained = new Set();
  await walk(page, async (sentence) => {
    const terms = await page.getByLabel("New words").locator("dt").allTextContents();
    for (const term of terms) assert.ok(!explained.has(term) && explained.add(term), term);
    for (const [term, pattern] of open) {
      assert.equal(terms.includes(term), pattern.test(sentence), `${term} in: ${sentence}`);
      if (terms.includes(term)) open.delete(term);
    }
  });
  assert.deepEqual([...open.keys()], []);
});

pageTest(
  "every event has a sentence and a line, and Back undoes it",
  lesson("bug"),
  async (page) => {
    /** @type {string[]} */
    const pictures = [];
    const lines = new Set();
    await walk(page, async (sentence) => {
      assert.match(sentence, /\.$/);
      assert.doesNotMatch(sentence, /undefined|NaN/);
      lines.add(await page.locator("[aria-current=step]").innerText());
      pictures.push(await picture(page));
    });
    assert.ok(lines.size >= 6, [...lines].join("\n"));
    assert.ok(pictures.some((text) => /Waiting states[^]*level \d/.test(text)));
    for (const earlier of pictures.reverse().slice(1)) {
      await page.keyboard.press("ArrowLeft");
      assert.equal(await picture(page), earlier);
    }
  },
);

pageTest("at the fixed point two frames hold the same clauses", lesson("paper"), async (page) => {
  await button(page, "Last event").click();
  await status(page, /The property is safe/);
  const frames = await page
    .locator(".frames .agrees")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [
          ...new Set(
            Array.from(row.querySelectorAll("td:not(:has(s), :empty)"), (cell) => cell.textContent),
          ),
        ].sort(),
      ),
    );
  assert.equal(frames.length, 2);
  assert.ok((frames[0]?.length ?? 0) > 4);
  assert.deepEqual(frames[0], frames[1]);
});

for (const engine of ["paper", "ic3"]) {
  const fragment = `#learn&v=1&lesson=bug&engine=${engine}&step=999`;
  pageTest(`a counterexample by ${engine} reads in order`, { fragment }, async (page) => {
    await status(page, /unsafe.*step 4/);
    assert.deepEqual(await path(page), [
      "0 reset q2=0 q1=0 q0=0 en=1 holds",
      "1 q2=0 q1=0 q0=1 en=1 holds",
      "2 q2=0 q1=1 q0=0 en=1 holds",
      "3 q2=0 q1=1 q0=1 en=1 holds",
      "4 q2=1 q1=0 q0=0 en=any fails",
    ]);
    await page.getByText("Step 4, where it fails").waitFor();
    assert.equal(await page.getByLabel("Waiting states").count(), 0);
    assert.match(await page.locator("[aria-current=step]").innerText(), /unsafe/);

    for (const [step, text, rows] of /** @type {const} */ ([
      [0, "aag 2 1 1 0 0 1\n2\n4 4\n2\n", ["0 reset l0=0 i0=1 fails"]],
      [1, "aag 2 1 1 0 0 1\n2\n4 2\n4\n", ["0 reset l0=0 i0=1 holds", "1 l0=1 i0=any fails"]],
    ])) {
      await openOwn(page, file(`step ${step}.aag`, text));
      await button(page, "Last event").click();
      await page.getByText(`Step ${step}, where it fails`).waitFor();
      assert.deepEqual(await path(page), rows);
    }
  });
}

pageTest("a vacuous proof says so", learn, async (page) => {
  await openOwn(page, modelFile("cases/constraints_contradict_each_other.aag"));
  await button(page, "Last event").click();
  await status(page, /the proof is vacuous/);
  assert.match(await page.getByRole("note").innerText(), /constraints/);
});

pageTest(
  "today's lesson shows each addition to the paper at work",
  lesson("today"),
  async (page) => {
    assert.equal(await page.getByLabel("Algorithm").inputValue(), "ic3");
    const additions = page.getByRole("list", { name: "New since the paper" });
    const seen = new Set();
    await walk(page, async (sentence) => {
      assert.doesNotMatch(sentence, /undefined|NaN/);
      const current = additions.locator("[aria-current=true] strong");
      for (const title of await current.allTextContents()) seen.add(title);
    });
    assert.deepEqual(seen, new Set(await additions.locator("strong").allTextContents()));
    await status(page, /The property is safe/);
  },
);

pageTest(
  "a link opens a lesson at one step, also with a model of one's own",
  learn,
  async (page) => {
    async function assertLinkRestores() {
      await page.getByRole("slider").fill("3");
      const shown = await picture(page);
      await button(page, "Copy link").click();
      assert.match(page.url(), /#learn&v=1&step=3&/);
      await page.reload();
      await page.getByRole("slider").waitFor();
      assert.equal(await picture(page), shown);
    }
    await button(page, /IC3 finds a bug/).click();
    await page.getByRole("heading", { name: "IC3 finds a bug" }).waitFor();
    await assertLinkRestores();

    await openOwn(page, modelFile("cases/reset_one_token_ring.aag"));
    await page.getByLabel("Algorithm").selectOption("ic3");
    await status(page, /Unlike in the paper/);
    const before = await page.getByRole("region", { name: "The circuit" }).innerText();
    await page.getByLabel("Bad state").selectOption("2");
    await page.waitForFunction(
      (text) => document.querySelector(".schematic").innerText !== text,
      before,
    );
    await assertLinkRestores();
  },
);

/** Links like this one are out in the world. Never change it: add another for a new version. */
const VERSION_1 =
  "#learn&v=1&step=1&engine=paper&property=b0&name=blink.aag&model=S0xMVzBUMABjAwVDLiMFYy4jLgA";

pageTest("a lesson's link of version 1 opens", { fragment: VERSION_1 }, async (page) => {
  await status(page, /leads to a bad one in 1 step/);
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "blink.aag");
  for (const [hash, message] of /** @type {const} */ ([
    [VERSION_1.slice(0, -9), "damaged"],
    [VERSION_1.replace("v=1", "v=7"), "version 7"],
    [VERSION_1.replace("b0", "b4"), "no bad state b4"],
    ["#learn&v=1&lesson=magic", "unknown lesson"],
  ])) {
    await page.evaluate((next) => (location.hash = next), hash);
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
  }
});

pageTest(
  "a model of one's own can be followed, unless it is large or broken",
  learn,
  async (page) => {
    await choose(page, "Open", file("large.aag", shiftRegister(100)));
    await page.getByRole("alert").filter({ hasText: "100 latches" }).waitFor();
    await openOwn(page, file("own.aag", `aag 2 0 2 0 0 1\n2 2\n4 2\n4\nl0 ${MARKUP}\n`));
    assert.equal(await page.getByRole("alert").count(), 0);
    await button(page, "Last event").click();
    assert.deepEqual(await page.locator(".lemmas code").allTextContents(), [`¬${MARKUP}`]);
    await choose(page, "Open", modelFile("malformed/truncated_binary.aig"));
    await page.getByRole("alert").waitFor();
    assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "own.aag");
  },
);

pageTest("a reload returns to the model and the step", { fragment: VERSION_1 }, async (page) => {
  await button(page, "Next").click();
  await status(page, /The property is unsafe/);
  await page.reload();
  await status(page, /The property is unsafe/);
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "blink.aag");
});

pageTest("the picture, the table and the waves write a word alike", learn, async (page) => {
  const counter = `1 sort bitvec 1\n2 sort bitvec 3\n3 zero 2\n4 state 2 count\n5 init 2 4 3
6 inc 2 4\n7 next 2 4 6\n8 constd 2 3\n9 eq 1 4 8\n10 bad 9\n`;
  await openOwn(page, file("counter.btor2", counter));
  await button(page, "Last event").click();
  const digits = ["000", "001", "010", "011"];
  assert.deepEqual(
    (await path(page)).map((row) => /count=(\d+)/.exec(row)[1]),
    digits,
  );
  assert.deepEqual(await page.locator(".wave.register text").allTextContents(), digits);
  assert.deepEqual((await page.locator(".state.named .bits").allTextContents()).sort(), digits);
  assert.equal(await page.locator(".state.bad").getAttribute("data-state"), "011");
});

/** Gives each position at which the sentence, or a state or frame that it speaks of, is hidden. */
const hiddenSubjects = (/** @type {Page} */ page) =>
  page.getByRole("slider").evaluate(async (slider) => {
    const box = (selector) => document.querySelector(selector)?.getBoundingClientRect();
    const hidden = [];
    for (let position = 1; position <= Number(slider.max); position++) {
      slider.valueAsNumber = position;
      slider.dispatchEvent(new Event("input"));
      await new Promise((resolve) => setTimeout(resolve));
      const text = document.querySelector("[role=status]").textContent;
      const isOfFrames = /frontier moves|work begins|propagated|same clauses|is safe/.test(text);
      const subject = /counterexample/.test(text)
        ? box(".counterexample table")
        : isOfFrames || (/generalizes/.test(text) && !box(".state.cut"))
          ? box(".frames")
          : (box(".state.cut") ?? box(".state.named"));
      const sentence = box(".narration");
      const isSeen = sentence.top >= 0 && subject.top >= sentence.bottom - 1;
      if (!isSeen || subject.bottom > innerHeight + 1) hidden.push(`${position}: ${text}`);
    }
    return hidden;
  });

pageTest("the sentence and its subject share the screen", lesson("bug"), async (page) => {
  for (const title of ["IC3 finds a bug", "The paper's example"]) {
    await button(page, RegExp(`^\\d ${title}`)).click();
    await page.getByRole("heading", { name: title }).waitFor();
    for (const viewport of [
      { width: 390, height: 760 },
      { width: 1920, height: 1080 },
    ]) {
      await page.setViewportSize(viewport);
      await page.evaluate(
        () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
      );
      assert.deepEqual(await hiddenSubjects(page), [], `${title} at ${viewport.width} px`);
    }
  }
});
