/** Checks the files and options, and sorts them into those for Yosys and those for `check`. */
import { KstepError } from "../error.js";
import type { CheckOptions } from "../options.js";
import { isTagged } from "../source.js";
import { checkRules, validate, type Rules } from "../validate.js";
import type { VerilogFiles, VerilogOptions } from "./types.js";
import type { Order } from "./yosys/protocol.js";

const MAX_MEGABYTES = 32;

const CONSTANT =
  /^(-?(\d[\d_]*(\.\d+)?|\d*'s?(b[01xz_]+|o[0-7xz_]+|d[\d_]+|h[\da-fxz_]+))|'[01xz]|"[^]*")$/i;

const isText = (value: unknown) => typeof value === "string";

function byIdentifier(accepts: (value: unknown) => boolean) {
  return (table: unknown) =>
    isTagged(table, "Object") &&
    Object.entries(table).every(
      ([name, value]) => /^[A-Za-z_][\w$]*$/.test(name) && (value === undefined || accepts(value)),
    );
}

export const verilogRules: Rules<VerilogOptions> = {
  ...checkRules,
  top: [
    "the name of a module",
    (value) => isText(value) && /^[!-~]+$/.test(value) && !/[`"/]/.test(value),
  ],
  defines: [
    "an object from identifiers to numbers, or to strings of one line",
    byIdentifier(
      (value) => Number.isFinite(value) || (isText(value) && !/[\n\r\0]|\\\s*$|\/\*/.test(value)),
    ),
  ],
  parameters: [
    `an object from identifiers to numbers, Verilog constants such as 8'hff, or "quoted" strings`,
    byIdentifier(
      (value) =>
        (isText(value) && CONSTANT.test(value)) ||
        typeof value === "bigint" ||
        (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER),
    ),
  ],
  includes: ["an array of folders", (value) => Array.isArray(value) && value.every(isText)],
  reset: [
    "an expression of the top module, such as !rst_n",
    (value) => isText(value) && /^[^;`\n\r\0]+$/.test(value) && !/\/[/*]/.test(value),
  ],
  clocking: ['"single" or "multiple"', (value) => value === "single" || value === "multiple"],
  only: ['"assertions" or "covers"', (value) => value === "assertions" || value === "covers"],
  yosysUrl: checkRules.workerUrl,
};
Reflect.deleteProperty(verilogRules, "map");

export interface Request extends Pick<VerilogOptions, "only" | "onProgress"> {
  order: Order;
  yosysUrl: string | undefined;
  options: CheckOptions;
  elapsedMs(): number;
  /** Of `timeoutMs`, which counts from the call. */
  remainingMs(): number;
}

export function readRequest(files: VerilogFiles, given: VerilogOptions): Request {
  const {
    top,
    defines,
    parameters,
    includes = [],
    only,
    reset,
    clocking,
    yosysUrl,
    onProgress,
    ...options
  } = validate(given, verilogRules);
  const started = performance.now();
  const elapsedMs = () => performance.now() - started;
  return {
    order: {
      files: copyFiles(files),
      top,
      defines: spell(defines),
      parameters: spell(parameters),
      includes: [...includes],
      reset,
      clocking,
      maxMemoryMb: options.maxMemoryMb,
    },
    yosysUrl: yosysUrl?.toString(),
    options,
    only,
    onProgress,
    elapsedMs,
    remainingMs: () => Math.max(0, (options.timeoutMs ?? Infinity) - elapsedMs()),
  };
}

function spell(table: VerilogOptions["parameters"] = {}): [string, string][] {
  return Object.entries(table).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}

/** The caller may reuse its buffers at once. */
export function copyFiles(files: VerilogFiles): VerilogFiles {
  const isContent = (content: unknown) => isText(content) || isTagged(content, "Uint8Array");
  if (!isTagged(files, "Object") || !Object.values(files).every(isContent)) {
    const message =
      'The files must be an object from names to strings or bytes, as in { "top.sv": text }.';
    throw new KstepError("bad-option", message);
  }
  requireTotalSize(Object.values(files).reduce((size, { length }) => size + length, 0));
  return Object.fromEntries(
    Object.entries(files).map(([name, content]) => [
      name,
      isText(content) ? content : new Uint8Array(content),
    ]),
  );
}

export function requireTotalSize(bytes: number): void {
  if (bytes <= MAX_MEGABYTES * 2 ** 20) return;
  throw new KstepError("too-large", `The files are larger than the limit of ${MAX_MEGABYTES} MB.`);
}
