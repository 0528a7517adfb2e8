/** Has slang resolve names, types, parameters, generate blocks and binds. No pass of Yosys runs. */
import { DesignError, Faults } from "../design-error.js";
import { SYSTEM_FUNCTIONS } from "../source/dialect.js";
import type { Source } from "../source/types.js";
import type { Member } from "./ast.js";

/** Runs one command of Yosys on files, and gives all that it printed. */
export type RunYosys = (command: string, files: Record<string, string>) => Promise<string>;

interface Reported {
  severity: string;
  message: string;
  optionName?: string;
  location?: string;
}

const COMMAND =
  "read_slang -j 1 -f flags --dump-ast --ast-compilation-only --diag-json - design.sv";
const FLAGS = [
  "--allow-use-before-declare",
  "--allow-hierarchical-const",
  "--relax-enum-conversions",
  // Otherwise only the first of several equal instances has a body in the tree.
  "--disable-instance-caching",
  "--no-default-translate-off-format",
  "--timescale=1ns/1ps",
  "--error-limit=100",
  // The standard gives all of these a meaning.
  ...["index-oob", "range-oob", "range-width-oob"].map((name) => `-Wno-${name}`),
  // Yosys takes these, and they can mean only one thing.
  ...["misplaced-trailing-separator", "cannot-index-scalar", "implicit-port-type-mismatch"].map(
    (name) => `-Wno-${name}`,
  ),
  ...["format-empty-arg", "format-too-many-args", "literal-leading-underscore"].map(
    (name) => `-Wno-${name}`,
  ),
];

/** Yosys takes such a net for a variable. The tree has the whole assignment, marked as invalid. */
const PROCEDURAL_NET = "cannot assign to a net within a procedural context";

const ADVICE: [RegExp, string][] = [
  [/^unknown (module|interface)/, "Give the file that defines it."],
  [/^unknown (class or )?package/, "Give the file that defines the package."],
  [/^port '.*' does not exist/, "Use a name from that module's list of ports."],
  [/not a valid top-level module$/, "Give a value to each of its parameters that has no default."],
  [/^too many port connections/, "Connect the ports by their names."],
];

export async function compile(
  run: RunYosys,
  source: Source,
  parameters: [name: string, value: string][],
): Promise<Member> {
  const flags = [
    ...FLAGS,
    ...SYSTEM_FUNCTIONS.flatMap((prototype) => ["--define-system-task", prototype]),
    ...[source.top, ...source.binders].flatMap((name) => ["--top", name]),
    ...parameters.flatMap(([name, value]) => ["-G", `${name}=${toLiteral(value)}`]),
  ];
  // slang splits a file of flags as a shell would.
  const escaped = flags.map((flag) => flag.replace(/[^\w=-]/g, "\\$&")).join("\n");
  const read = async (text: string) => {
    const output = await run(COMMAND, { flags: escaped, "design.sv": text });
    const treeEnd = output.indexOf("\n}") + 2;
    const json = /^\[\n[^]*?^\]/m.exec(output.slice(treeEnd))?.[0] ?? "[]";
    return { output, treeEnd, reported: JSON.parse(json) as Reported[] };
  };
  const first = await read(source.text);
  const turned = turnRanges(first.reported, source);
  const { output, treeEnd, reported } = turned === undefined ? first : await read(turned);
  const errors = reported.filter(({ severity }) => severity === "error" || severity === "fatal");
  throwErrors(
    errors.filter(({ message }) => message !== PROCEDURAL_NET),
    source,
  );
  if (treeEnd < 2 || (errors.length === 0 && output.includes("ERROR: ", treeEnd)))
    throw new DesignError("slang could not read the design, and did not say where.");
  const tree = output.slice(output.indexOf("{\n"), treeEnd);
  return JSON.parse(tree, tree.includes('"Invalid"') ? unwrapInvalid : undefined) as Member;
}

/**
 * slang forgives a fault in a branch that a constant rules out, yet marks every statement around it
 * as invalid. The faulty expression keeps its mark, and is refused if it is ever evaluated.
 */
function unwrapInvalid(
  _: string,
  node: { kind?: string; type?: string; child?: { kind: string; type: string } } | null,
) {
  if (node?.kind !== "Invalid" || node.child === undefined) return node;
  const isWhole = node.child.kind === "Assignment" && node.child.type !== "<error>";
  return node.type === undefined || isWhole ? node.child : node;
}

function positionOf({ location = "" }: Reported): [line: number, column: number] | undefined {
  const [, line, column] = /design\.sv:(\d+):(\d+)$/.exec(location) ?? [];
  return line === undefined ? undefined : [Number(line), Number(column)];
}

/** Yosys reads `a[0:3]` of a vector `[7:0]` as `a[3:0]`. We follow it where the bounds are numbers. */
function turnRanges(reported: Reported[], source: Source): string | undefined {
  const reversed = reported.filter(({ optionName }) => optionName === "range-select-reversed");
  if (reversed.length === 0) return undefined;
  const lines = source.text.split("\n");
  for (const each of new Map(reversed.map((one) => [one.location, one])).values()) {
    const [line, column] = positionOf(each) ?? [1, 1];
    const [text = "", place] = [lines[line - 1], source.locate(line, column)];
    lines[line - 1] =
      text.slice(0, column - 1) +
      text.slice(column - 1).replace(/^(\d+)( ?: ?)(\d+)(?= ?\])/, "$3$2$1");
    const message = `${each.message}, which a simulator refuses. It is read the other way round`;
    if (typeof place === "object")
      source.warnings.push({ code: "reversed-range", message, source: place });
  }
  return lines.join("\n");
}

function throwErrors(errors: Reported[], source: Source): void {
  const faults = new Faults();
  for (const error of errors) {
    const { message } = error;
    const position = positionOf(error);
    const place = position && source.locate(...position);
    if (place === "reset")
      throw new DesignError(`The reset is no expression in ${source.top}: ${message}.`).withCode(
        "bad-option",
      );
    const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
    faults.add({
      severity: "error",
      message: advice ? `${message}. ${advice}` : message,
      ...place,
    });
  }
  faults.throwIfAny();
}

/** The value is a number or a quoted string, as `readRequest` has made sure. */
function toLiteral(value: string): string {
  const digits = /^-?(\d+)$/.exec(value)?.[1];
  if (digits !== undefined && BigInt(digits) >= 2 ** 31)
    return value.replace(digits, `${BigInt(digits).toString(2).length + 1}'sd${digits}`);
  if (!value.startsWith('"')) return value;
  const bytes = new TextEncoder().encode(value.slice(1, -1));
  return `"${Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
}
