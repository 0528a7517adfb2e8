/** What the tests of names, traces and hints share. */
import { readFileSync } from "node:fs";
import { check } from "kstep";

export { temporaryFolder } from "../package/support.js";

export function read(path) {
  return readFileSync(new URL(`../models/${path}`, import.meta.url));
}

/** Checks one of the designs with the maps that have these extensions. */
export function checkDesign(name, extensions = [], options = {}) {
  const map = extensions.map((extension) => read(`designs/${name}.${extension}`));
  return check(read(`designs/${name}.aig`), { map, workers: 1, ...options });
}

export function verdicts(result) {
  return result.properties.map(({ verdict }) => verdict);
}

export function numbers(bus) {
  return bus.values.map((bits) => Number.parseInt(bits, 2));
}

/** A shift register of 1s whose latches have these names. It fails once the last one is set. */
export function shiftRegister(names) {
  const count = names.length;
  return [
    `aag ${count} 0 ${count} 0 0 1`,
    ...names.map((_, at) => `${2 * at + 2} ${at === 0 ? 1 : 2 * at}`),
    `${2 * count}`,
    ...names.flatMap((name, at) => (name === undefined ? [] : [`l${at} ${name}`])),
    "",
  ].join("\n");
}
