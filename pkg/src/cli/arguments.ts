import { parseArgs, type ParseArgsConfig } from "node:util";
import { messageOf } from "../message.js";
import type { CheckOptions } from "../options.js";
import type { Engine } from "../result.js";
import { checkRules, MIN_MEMORY_MB, validate } from "../validate.js";
import { UsageError } from "./usage-error.js";

/** `kstep-sby` takes these too. */
export const SEARCH_FLAGS = {
  workers: { type: "string" },
  seed: { type: "string" },
  tune: { type: "string", multiple: true },
  timeout: { type: "string" },
  "max-memory": { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/** A file list may hold these too. */
export const DESIGN_FLAGS = {
  top: { type: "string" },
  define: { type: "string", multiple: true, short: "D" },
  parameter: { type: "string", multiple: true, short: "G" },
  include: { type: "string", multiple: true, short: "I" },
  reset: { type: "string" },
  clocking: { type: "string" },
} as const;

const FLAGS = {
  ...SEARCH_FLAGS,
  ...DESIGN_FLAGS,
  "file-list": { type: "string", multiple: true, short: "f" },
  only: { type: "string" },
  "first-failure": { type: "boolean" },
  watch: { type: "boolean" },
  quiet: { type: "boolean", short: "q" },
  junit: { type: "string" },
  property: { type: "string", multiple: true },
  map: { type: "string", multiple: true },
  hints: { type: "string", multiple: true },
  engine: { type: "string" },
  shortest: { type: "boolean" },
  "check-depth": { type: "boolean" },
  "max-depth": { type: "string" },
  "max-queries": { type: "string" },
  json: { type: "boolean" },
  packed: { type: "boolean" },
  witness: { type: "string" },
  vcd: { type: "string" },
  yw: { type: "string" },
  certificate: { type: "string" },
  model: { type: "string" },
  csv: { type: "string" },
  "list-tuning": { type: "boolean" },
  version: { type: "boolean" },
} as const;

export type Flags = ReturnType<typeof parseCommandLine>["flags"];

export function parseCommandLine(args: string[]) {
  return parseFlags(args, FLAGS, "kstep");
}

type FlagTable = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Options extends FlagTable> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

export function parseFlags<Options extends FlagTable>(
  args: string[],
  options: Options,
  command: string,
): { flags: Parsed<Options>["values"]; paths: string[] } {
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { flags: values, paths: positionals };
  } catch (error) {
    // Node's first sentence names the flag. The rest is advice that does not fit this command.
    const [cause = ""] = messageOf(error).split(/\.\s/);
    const hint = cause.endsWith("ambiguous") ? ": its value is missing or negative" : "";
    throw new UsageError(`${cause}${hint}. See ${command} --help.`);
  }
}

/** The options that need no file. */
export function checkOptions(flags: Omit<Flags, "witness">): CheckOptions {
  const seconds = numberOf("--timeout", flags.timeout);
  const options = {
    properties: flags.property?.map((choice) => (/^\d+$/.test(choice) ? Number(choice) : choice)),
    engine: flags.engine as Engine | undefined,
    workers: countOf("--workers", flags.workers),
    seed: countOf("--seed", flags.seed),
    shortest: flags.shortest,
    checkDepth: flags["check-depth"],
    tuning: flags.tune && Object.fromEntries(flags.tune.map(parseSwitch)),
    timeoutMs: seconds === undefined ? undefined : seconds * 1000,
    maxDepth: countOf("--max-depth", flags["max-depth"]),
    maxQueries: countOf("--max-queries", flags["max-queries"]),
    maxMemoryMb: numberOf("--max-memory", flags["max-memory"], MIN_MEMORY_MB),
  };
  return validate(options, checkRules);
}

function parseSwitch(setting: string): [string, boolean | number] {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
  if (name !== undefined && value !== undefined) {
    if (value === "true" || value === "false") return [name, value === "true"];
    if (value.trim() !== "" && Number.isFinite(Number(value))) return [name, Number(value)];
  }
  throw new UsageError(`--tune takes NAME=VALUE with true, false or a number, not "${setting}".`);
}

function numberOf(flag: string, text: string | undefined, min = 0): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() !== "" && Number(text) >= min) return Number(text);
  throw new UsageError(`${flag} takes a number, ${min} or more, not "${text}".`);
}

export function countOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`${flag} takes a whole number, not "${text}".`);
}
