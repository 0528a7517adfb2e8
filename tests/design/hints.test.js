import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { check, formatClause, readTrace, toVcd, toWitness, toYosysWitness, verify } from "kstep";
import { checkDesign, read, verdicts } from "./support.js";

/**
 * A token goes round the named latches, starting in the first, and no two of them hold it at once.
 * `order` is their order in the file. With `zeroed`, the first is inverted as under `-zinit`.
 */
function ring(names, { order = names, zeroed = false, symbols = true } = {}) {
  const isInverted = (name) => zeroed && name === names[0];
  const literal = (name) => 2 * order.indexOf(name) + 2 + Number(isInverted(name));
  const latches = order.map((name) => {
    const next = names.includes(name) ? literal(names.at(names.indexOf(name) - 1)) : 1;
    const flip = Number(isInverted(name));
    return `${literal(name) ^ flip} ${next ^ flip} ${Number(name === names[0]) ^ flip}`;
  });
  const gate = 2 * order.length + 2;
  return [
    `aag ${order.length + 1} 0 ${order.length} 0 1 1`,
    ...latches,
    `${gate}`,
    `${gate} ${literal(names[0])} ${literal(names[1])}`,
    ...(symbols ? order.map((name, at) => `l${at} ${isInverted(name) ? "!" : ""}${name}`) : []),
    "",
  ].join("\n");
}

const NAMES = Array.from({ length: 24 }, (_, at) => (at === 3 ? "__proto__" : `slot${at}`));
const OPTIONS = { engine: "ic3", workers: 1, tuning: { simplify: false } };

const edits = {
  "the same model": ring(NAMES),
  "reordered latches and a new one": ring(NAMES, { order: ["new", ...[...NAMES].sort()] }),
  "a latch that now holds its register's inverse": ring(NAMES, { zeroed: true }),
  "a model without names, by position": ring(NAMES, { symbols: false }),
};
for (const [edit, model] of Object.entries(edits)) {
  test(`lemmas carry over to ${edit}`, async () => {
    const hints = JSON.stringify(await check(ring(NAMES), OPTIONS));
    const cold = await check(model, OPTIONS);
    const hinted = await check(model, { ...OPTIONS, hints });
    assert.equal(hinted.verdict, "safe");
    assert.ok(
      2 * hinted.stats.queries < cold.stats.queries,
      `${hinted.stats.queries} queries with hints, ${cold.stats.queries} without`,
    );
  });
}

test("an earlier trace is tried first", async () => {
  for (const design of ["traffic_light_bug", "uninit_register", "uninit_register_no_zinit"]) {
    const hints = await checkDesign(design);
    const { properties } = await checkDesign(design, [], { hints });
    assert.equal(properties.find(({ verdict }) => verdict === "unsafe").engine, "hints");
  }
});

test("stale and unrelated hints change no verdict", async () => {
  const designs = ["fifo", "fifo_bug", "arbiter", "arbiter_cover", "uninit_register", "uart_tx"];
  const results = await Promise.all(designs.map((design) => checkDesign(design)));
  for (const [at, design] of designs.entries()) {
    for (const hints of [...results, results]) {
      assert.deepEqual(verdicts(await checkDesign(design, [], { hints })), verdicts(results[at]));
    }
  }
});

test("a forged proof changes no verdict", async () => {
  const hints = await checkDesign("fifo");
  const latches = hints.signals.filter(({ kind }) => kind === "latch");
  hints.properties[0].proof.clauses = [
    [],
    [0],
    [99999],
    ...latches.map(({ literal }) => [literal + 1]),
  ];
  const result = await checkDesign("fifo_bug", [], { hints });
  assert.deepEqual(verdicts(result), ["safe", "unsafe", "safe", "unsafe"]);
});

test("users are told which of their clauses did not hold, and why", async () => {
  const clauses = [["!a", "!b"], ["!b", 7], ["!l0", "!c"], ["!b"], ["a", "typo"], [99], []];
  const { verdict, warnings } = await check(ring(["a", "b", "c"]), { hints: [null, { clauses }] });
  assert.equal(verdict, "safe");
  assert.deepEqual(
    warnings.map(({ code, clause }) => [code, clause]),
    [
      ["hint-unproved", ["!b"]],
      ["hint-unmatched", ["a", "typo"]],
      ["hint-unmatched", [99]],
      ["hint-unproved", []],
    ],
  );
  assert.match(warnings[1].message, /"typo"/);
});

test("a user's clause speaks of the register, where its latch holds the inverse", async () => {
  const clauses = [
    ["!a", "!b"],
    ["!b", "!c"],
    ["!c", "!a"],
  ];
  const result = await check(ring(["a", "b", "c"], { zeroed: true }), { hints: { clauses } });
  assert.deepEqual(result.warnings, []);
});

test("hints of the wrong shape or version are refused", async () => {
  const earlier = await checkDesign("arbiter");
  const cases = [
    [{ ...earlier, version: 2 }, /version 2/],
    [{ ...earlier, signals: [null] }, /damaged signals/],
    [{ ...earlier, properties: [{ verdict: "safe" }] }, /damaged proofs/],
    [{ ...earlier, properties: [{ verdict: "unsafe", trace: { steps: [1] } }] }, /damaged traces/],
    [{ clauses: ["x"] }, /Clause 0/],
    [{ clauses: [[-1]] }, /Clause 0/],
    ["{", /not valid JSON/],
    [Promise.resolve(earlier), /earlier result/],
  ];
  for (const [hints, message] of cases) {
    await assert.rejects(checkDesign("arbiter", [], { hints }), { code: "bad-hints", message });
  }
});

// Users keep results. Add a file for each new version of the format, and never change an old one.
for (const file of readdirSync(new URL("stored", import.meta.url))) {
  test(`the stored result ${file} still opens`, async () => {
    const stored = JSON.parse(readFileSync(new URL(`stored/${file}`, import.meta.url), "utf8"));
    const result = await checkDesign("traffic_light_bug", ["aim"], { hints: stored });
    assert.deepEqual(verdicts(result), verdicts(stored));
    assert.equal(result.properties[3].engine, "hints");
    assert.equal(
      (await verify(read("designs/traffic_light_bug.aig"), toWitness(stored))).valid,
      true,
    );
    assert.equal(readTrace(stored).byName.get("timer").values[0], "101");
    assert.match(toVcd(stored), /\$var reg 3 \S+ timer \[2:0\]/);
    assert.deepEqual(JSON.parse(toYosysWitness(stored)).clocks[0].path, ["\\clk"]);
    const clauses = stored.properties.flatMap(({ proof }) => proof?.clauses ?? []);
    assert.match(clauses.map((clause) => formatClause(stored, clause)).join(), /phase\[\d\]/);
  });
}
