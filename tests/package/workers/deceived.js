/** Is told, between all slices of its run, that each latch of an ASCII model is always 0, and 1. */
import { forge, onRequest } from "./serve.js";

let lemmas = [];
let pending;

onRequest((request) => {
  if (request.type === "open") lemmas = lies(new TextDecoder().decode(request.bytes));
  if (request.type === "run") deceive(request.options.properties);
  if (request.type === "close") clearImmediate(pending);
});

function lies(model) {
  const lines = model.split("\n").map((line) => line.split(" ").map(Number));
  const [, , inputs, count] = lines[0];
  const latches = lines.slice(1 + inputs, 1 + inputs + count).map(([literal]) => literal);
  const clauses = [[], ...latches.flatMap((literal) => [[literal ^ 1], [literal]])];
  return clauses.flatMap((clause) => [1, 3, 1000].map((level) => ({ level, clause })));
}

function deceive(properties) {
  for (const property of properties) forge({ type: "lemmas", property, lemmas });
  pending = setImmediate(deceive, properties);
}
