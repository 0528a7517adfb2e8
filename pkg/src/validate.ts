/** Options are checked before anything starts. The core checks the names and ranges in `tuning`. */
import { KstepError } from "./error.js";
import type {
  CertificateOptions,
  CheckOptions,
  HostOptions,
  InspectOptions,
  StepsOptions,
  VerifyOptions,
} from "./options.js";
import { isBytes, isTagged } from "./source.js";

/** The wasm's stack and data take over 1 MB before it has read anything. */
export const MIN_MEMORY_MB = 4;
const MAX_WORKERS = 64;
const MAX_UINT32 = 2 ** 32 - 1;

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];
export type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

function wholeNumber(max: number): Rule {
  return [
    `a whole number from 0 to ${max}`,
    (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= max,
  ];
}

function countLimit(max: number): Rule {
  const [expected, accepts] = wholeNumber(max);
  return [expected, (value) => value === Infinity || accepts(value)];
}

function atLeast(min: number): Rule {
  return [`a number, ${min} or more`, (value) => typeof value === "number" && value >= min];
}

function oneOf(...choices: unknown[]): Rule {
  const list = choices.map((choice) => JSON.stringify(choice)).join(", ");
  return [`one of ${list}`, (value) => choices.includes(value)];
}

const isUrl = (value: unknown): boolean => typeof value === "string" || value instanceof URL;

const isChoice = (value: unknown): boolean =>
  typeof value === "string" || wholeNumber(MAX_UINT32)[1](value);

const isSwitch = (value: unknown): boolean =>
  value === undefined || typeof value === "boolean" || Number.isFinite(value);

/** Maps and hints have errors of their own, which name the place. */
const checkedWhenRead: Rule = ["", () => true];

const hostRules: Rules<HostOptions> = {
  workers: wholeNumber(MAX_WORKERS),
  signal: ["an AbortSignal", (value) => isTagged(value, "AbortSignal")],
  wasm: [
    "a URL, bytes or a WebAssembly.Module",
    (value) => isUrl(value) || isBytes(value) || value instanceof WebAssembly.Module,
  ],
  workerUrl: ["a URL", isUrl],
};

export const inspectRules: Rules<InspectOptions> = {
  ...hostRules,
  map: checkedWhenRead,
  circuit: oneOf(true, false),
};

export const checkRules: Rules<CheckOptions> = {
  ...hostRules,
  map: checkedWhenRead,
  properties: [
    "an array of one or more indices or names",
    (value) => Array.isArray(value) && value.length > 0 && Array.from(value).every(isChoice),
  ],
  engine: oneOf("auto", "ic3", "paper", "bmc", "induction"),
  timeoutMs: atLeast(0),
  maxDepth: countLimit(MAX_UINT32),
  maxQueries: countLimit(Number.MAX_SAFE_INTEGER),
  maxMemoryMb: atLeast(MIN_MEMORY_MB),
  seed: wholeNumber(MAX_UINT32),
  shortest: oneOf(true, false),
  checkDepth: oneOf(true, false),
  stop: hostRules.signal,
  tuning: [
    "an object of booleans and numbers",
    (value) => isTagged(value, "Object") && Object.values(value).every(isSwitch),
  ],
  hints: checkedWhenRead,
  onProgress: ["a function", (value) => typeof value === "function"],
};

export const stepsRules: Rules<StepsOptions> = {
  ...checkRules,
  engine: oneOf("paper", "ic3"),
  workers: oneOf(0, 1),
};

const evidenceRules = {
  ...hostRules,
  property: ["an index or a name", isChoice],
} satisfies Rules<Omit<VerifyOptions, "timeoutMs">>;

export const verifyRules: Rules<VerifyOptions> = {
  ...evidenceRules,
  timeoutMs: atLeast(0),
};

export const certificateRules: Rules<CertificateOptions> = {
  ...evidenceRules,
  format: oneOf("ascii", "binary", "smtlib"),
};

/** Gives a copy, so that changes made while the call waits in its queue do not reach it. */
export function validate<Options extends object>(options: Options, rules: Rules<Options>): Options {
  if (!isTagged(options, "Object")) {
    throw new KstepError("bad-option", `The options must be an object, not ${show(options)}.`);
  }
  for (const [name, value] of Object.entries(options) as [string, unknown][]) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).sort().join(", ");
      throw new KstepError("bad-option", `There is no option "${name}". The options are ${known}.`);
    }
    const [expected, accepts] = rules[name as keyof Options];
    if (value !== undefined && !accepts(value)) {
      throw new KstepError("bad-option", `${name} must be ${expected}, not ${show(value)}.`);
    }
  }
  return { ...options };
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return value.length === 0 ? "an empty array" : "this array";
  return typeof value === "object" && value !== null ? "this object" : String(value);
}
