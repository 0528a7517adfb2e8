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
];

const ADVICE: [RegExp, string][] = [
  [/^unknown (module|interface)/, "Give the file that defines it."],
  [/^unknown (class or )?package/, "Give the file that defines the package."],
  [/^port '.*' does not exist/, "Use a name from that module's list of ports."],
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
  const output = await run(COMMAND, { flags: escaped, "design.sv": source.text });

  const treeEnd = output.indexOf("\n}") + 2;
  const reported = /^\[\n[^]*?^\]/m.exec(output.slice(treeEnd))?.[0] ?? "[]";
  throwErrors(JSON.parse(reported) as Reported[], source);
  if (treeEnd < 2 || output.includes("ERROR: ", treeEnd))
    throw new DesignError("slang could not read the design, and did not say where.");
  return JSON.parse(output.slice(output.indexOf("{\n"), treeEnd)) as Member;
}

function throwErrors(reported: Reported[], source: Source): void {
  const faults = new Faults();
  for (const { severity, message, location = "" } of reported) {
    if (severity !== "error" && severity !== "fatal") continue;
    const [, line, column] = /design\.sv:(\d+):(\d+)$/.exec(location) ?? [];
    const place = line === undefined ? undefined : source.locate(Number(line), Number(column));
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
