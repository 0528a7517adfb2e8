/** Has slang resolve names, types, parameters, generate blocks and binds. No pass of Yosys runs. */
import { DesignError } from "../design-error.js";
import { SYSTEM_FUNCTIONS } from "../source/dialect.js";
import { escapeBytes } from "../source/text.js";
import type { Source } from "../source/types.js";
import type { Member } from "./ast.js";
import { isError, mend, throwErrors, type Reported } from "./diagnostics.js";

/** Runs one command of Yosys on files, and gives all that it printed. */
export type RunYosys = (command: string, files: Record<string, string>) => Promise<string>;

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
    return { output, treeEnd, errors: (JSON.parse(json) as Reported[]).filter(isError) };
  };
  const first = await read(source.text);
  const mended = mend(first.errors, source);
  const { output, treeEnd, errors } = mended === undefined ? first : await read(mended);
  throwErrors(errors, source);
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

/** The value is a number or a quoted string, as `readRequest` has made sure. */
function toLiteral(value: string): string {
  const digits = /^-?(\d+)$/.exec(value)?.[1];
  if (digits !== undefined && BigInt(digits) >= 2 ** 31)
    return value.replace(digits, `${BigInt(digits).toString(2).length + 1}'sd${digits}`);
  return value.startsWith('"') ? `"${escapeBytes(value.slice(1, -1))}"` : value;
}
