/** The translation of each operator, against slang's own evaluation of constant expressions. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkSource } from "./support.js";

const UNARY = ["-", "+", "~", "!", "&", "|", "^", "~^", "~&", "$signed", "$unsigned", "$countones"];
const BINARY = "+ - * / % ** & | ^ ~^ && || == != === !== < <= > >= << >> <<< >>>".split(" ");
const ROUNDS = Number(process.env.ROUNDS ?? 2);
const PER_OPERATOR = 6;

function randomBelow(seed) {
  let state = seed;
  return (limit) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

/** The operands reach the expression through ports, so that nothing folds them. */
function sample(random, form, index) {
  const pick = (items) => items[random(items.length)];
  const operands = ["a", "b", "c"].map((name) => {
    const width = pick([1, 2, 3, 4, 5, 8, 9, 33]);
    const value = pick([0, 1, -1, random(8), random(512), random(512), -random(8)]);
    const type = `${pick(["signed", "signed", ""])} [${width - 1}:0]`;
    return { name, type, literal: `${width}'d${BigInt.asUintN(width, BigInt(value))}` };
  });
  const result = `[${pick([0, 2, 3, 7, 11, 39])}:0]`;
  const constant = form.replace(/\b[abc]\b/g, (name) => name.toUpperCase());
  const text = `module m${index}(${operands.map(({ name, type }) => `input ${type} ${name}`)});
    ${operands.map(({ name, type, literal }) => `localparam ${type} ${name.toUpperCase()} = ${literal};`).join(" ")}
    localparam ${result} Y = ${constant}; wire ${result} y = ${form};
    if (^Y !== 1'bx) always @* assert (y == Y);
  endmodule`;
  return { text, instance: `m${index} u${index}(${operands.map(({ literal }) => literal)});` };
}

for (let seed = 1; seed <= ROUNDS; seed++) {
  test(`random operands, seed ${seed}`, async () => {
    const random = randomBelow(seed);
    const forms = [
      ...UNARY.map((operator) => `${operator}(a)`),
      ...BINARY.map((operator) => `a ${operator} b`),
      ...BINARY.map((operator) => `(a ${operator} b) ${BINARY[random(3)]} c`),
      "c ? a : b",
      "{a, b} >> c",
      "a[b]",
      "a[b +: 2]",
      "a[b -: 2]",
    ];
    const samples = forms
      .flatMap((form) => Array(PER_OPERATOR).fill(form))
      .map((form, at) => sample(random, form, at));
    const top = `module top; ${samples.map(({ instance }) => instance).join("\n")} endmodule`;
    const { properties } = await checkSource([...samples.map(({ text }) => text), top].join("\n"), {
      top: "top",
    });
    assert.ok(properties.length > samples.length * 0.8);
    const wrong = properties.filter(({ verdict }) => verdict !== "safe");
    assert.deepEqual(
      wrong.map(({ instance }) => samples[instance.slice(1)].text),
      [],
    );
  });
}
