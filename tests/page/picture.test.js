import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { steps } from "kstep";
import { randomCircuit } from "../package/circuits.js";
import { button, choose, file, modelPath, status } from "./actions.js";
import { shiftRegister } from "./circuits.js";
import { explore } from "./exhaustive.js";
import { pageTest } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const RANDOM_MODELS = Number(process.env.KSTEP_PICTURES ?? 12);

const lessonText = (/** @type {string} */ name) =>
  readFileSync(new URL(`../../www/examples/lessons/${name}.aag`, import.meta.url), "utf8");

/** What is drawn at each position of the open lesson. */
const drawings = (/** @type {Page} */ page) =>
  page.getByRole("slider").evaluate(async (/** @type {HTMLInputElement} */ slider) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const marked = (trait) => all(`.state.${trait}`).map(({ dataset }) => dataset.state);
    const found = [];
    for (let position = 0; position <= Number(slider.max); position++) {
      slider.valueAsNumber = position;
      slider.dispatchEvent(new Event("input"));
      while (!slider.nextElementSibling.textContent.startsWith(`${position} of`)) {
        await new Promise((resolve) => setTimeout(resolve));
      }
      found.push({
        frames: Object.fromEntries(
          all(".state").map(({ dataset }) => [dataset.state, Number(dataset.frame ?? Infinity)]),
        ),
        key: document.querySelector(".key .cut").textContent,
        top: all(".shades button").length - 1,
        transitions: all("[data-step]").map(({ dataset }) => dataset.step),
        ...Object.fromEntries(
          ["initial", "reachable", "bad", "shaded", "cut"].map((trait) => [trait, marked(trait)]),
        ),
      });
    }
    return found;
  });

const assertSame = (drawn, expected, message) =>
  assert.deepEqual([...drawn].sort(), [...expected].sort(), message);

function assertStates(drawn, { states, distance, bad, transitions }, where) {
  const initial = states.filter((state) => distance.get(state) === 0);
  assertSame(Object.keys(drawn.frames), states, `states ${where}`);
  assertSame(drawn.initial, initial, `initial states ${where}`);
  assertSame(drawn.reachable, distance.keys(), `reachable states ${where}`);
  assertSame(drawn.bad, bad, `bad states ${where}`);
  assertSame(drawn.transitions, transitions, `transitions ${where}`);
  const framed = states.filter((state) => drawn.frames[state] < Infinity);
  assertSame(drawn.shaded, framed, `shades ${where}`);
}

/** Runs repeat, so the same run here tells which clauses each frame has. */
async function assertLesson(page, text, engine, name) {
  const space = explore(text, 0);
  const events = [];
  const tuning = { simulate: false };
  for await (const event of steps(text, { engine, properties: [0], tuning })) events.push(event);
  const all = await drawings(page);
  assert.equal(all.length, events.length + 1, name);

  const candidates = engine === "paper" ? space.good : space.allowed;
  all.forEach((drawn, position) => {
    const where = `of ${name} by ${engine} at ${position}`;
    assertStates(drawn, space, where);
    const clauses = events.slice(0, position).filter((event) => "clause" in event);
    const holds = (level, state) =>
      space.distance.get(state) === 0 ||
      (level > 0 &&
        candidates.has(state) &&
        clauses.every((event) => event.level < level || space.meets(state, event.clause)));
    for (let level = 0; level <= drawn.top; level++) {
      const frame = space.states.filter((state) => drawn.frames[state] <= level);
      const expected = space.states.filter((state) => holds(level, state));
      assertSame(frame, expected, `frame ${level} ${where}`);
      const lost = [...candidates].filter(
        (state) => space.distance.get(state) <= level && !frame.includes(state),
      );
      assert.deepEqual(lost, [], `reachable states outside frame ${level} ${where}`);
    }

    const event = events[position - 1];
    const before = all[position - 1];
    const cut = space.states.filter(
      (state) => event && "clause" in event && drawn.frames[state] > before.frames[state],
    );
    assertSame(drawn.cut, cut, `states cut away ${where}`);
    if (event && "clause" in event) {
      assert.match(drawn.key, RegExp(cut.length > 0 ? `^${cut.length} state` : "^nothing"), where);
    }
    if (event?.kind === "fixed-point") {
      const inside = (state) => drawn.frames[state] <= event.level;
      assert.deepEqual(drawn.bad.filter(inside), [], `bad states in the invariant ${where}`);
      const [{ proof }] = events.at(-1).result.properties;
      for (const [from, to] of [...space.transitions].map((pair) => pair.split(" "))) {
        if (proof.exceptInitial && drawn.frames[from] === 0) continue;
        assert.ok(!inside(from) || inside(to), `${from} leaves the invariant ${where}`);
      }
    }
  });
}

pageTest(
  "the first lesson's picture shows what it claims",
  { fragment: "#learn" },
  async (page) => {
    const space = explore(lessonText("ring"), 0);
    const all = await drawings(page);
    all.forEach((drawn, position) => assertStates(drawn, space, `at ${position}`));
    const escapes = ({ shaded }) =>
      [...space.transitions].filter((pair) => {
        const [from, to] = pair.split(" ");
        return shaded.includes(from) && !shaded.includes(to);
      });
    assertSame(all[3].shaded, space.good);
    assert.deepEqual(
      all.slice(3).map((drawn) => [...drawn.cut, ...escapes(drawn)].join()),
      ["101 110", "101 110", "101,011 101", "011 101", "011", ""],
    );
    assertSame(all.at(-1).shaded, [...space.distance.keys(), "000"]);
  },
);

for (const [id, text] of Object.entries({
  proof: lessonText("ring"),
  bug: lessonText("counter"),
  paper: readFileSync(modelPath("cases/paper_example.aag"), "utf8"),
  today: lessonText("longer_ring"),
})) {
  for (const engine of ["paper", "ic3"]) {
    const fragment = `#learn&v=1&lesson=${id}&engine=${engine}`;
    pageTest(
      `the lesson “${id}” by ${engine} agrees with exhaustive search`,
      { fragment },
      (page) => assertLesson(page, text, engine, id),
    );
  }
}

for (const [start, engine] of ["paper", "ic3"].entries()) {
  const fragment = `#learn&v=1&lesson=proof&engine=${engine}`;
  pageTest(
    `random models by ${engine} agree with exhaustive search`,
    { fragment },
    async (page) => {
      await page.getByRole("slider").waitFor();
      for (let seed = start; seed < 2 * RANDOM_MODELS; seed += 2) {
        const [name, text] = [`seed ${seed}`, String(randomCircuit(seed))];
        await choose(page, "Open", file(name, text));
        await page.getByRole("heading", { name, exact: true }).waitFor();
        await assertLesson(page, text, engine, name);
      }
    },
  );
}

/** Nothing sets `busy`, and bad is `busy & req`. The second model sets it once `armed` is 1. */
const READS_INPUT = [
  "aag 3 1 1 0 1 1\n2\n4 0\n6\n6 4 2\ni0 req\nl0 busy\n",
  "aag 5 1 2 0 2 1\n2\n4 11\n6 6\n8\n8 4 2\n10 5 7\ni0 req\nl0 busy\nl1 armed\n",
];

pageTest(
  "a state that an input makes bad is outside the invariant",
  { fragment: "#learn" },
  async (page) => {
    for (const [index, text] of READS_INPUT.entries()) {
      const name = `busy ${index}`;
      await choose(page, "Open", file(name, text));
      await page.getByRole("heading", { name }).waitFor();
      await page.getByRole("note").filter({ hasText: "bad if any input breaks P" }).waitFor();
      await assertLesson(page, text, "paper", name);
      await status(page, /The property is safe/);
      assert.equal(await page.locator(".state.bad.shaded").count(), 0);
    }
  },
);

pageTest("one frame can be shaded alone", { fragment: "#learn&v=1&lesson=proof" }, async (page) => {
  await button(page, /^F₀/).click();
  assert.equal(await page.locator(".state.shaded").getAttribute("data-state"), "100");
});

pageTest("a larger model keeps the table of frames", { fragment: "#learn" }, async (page) => {
  await choose(page, "Open", file("eight.aag", shiftRegister(8)));
  await page.getByText("The states are drawn for a small circuit").waitFor();
  await page.getByRole("group", { name: "Frames" }).waitFor();
  assert.equal(await page.locator(".state").count(), 0);
});
