/** slang's diagnostics: as errors on the user's lines, or mended where Yosys would let them pass. */
import { DesignError, Faults } from "../design-error.js";
import type { Source } from "../source/types.js";

export interface Reported {
  severity: string;
  message: string;
  location?: string;
}

/** Yosys takes such a net for a variable. The tree has the whole assignment, marked as invalid. */
const PROCEDURAL_NET = "cannot assign to a net within a procedural context";

const ADVICE: [RegExp, string][] = [
  [/^unknown (module|interface)/, "Give the file that defines it."],
  [/^unknown (class or )?package/, "Give the file that defines the package."],
  [/^port '.*' does not exist/, "Use a name from that module's list of ports."],
  [/not a valid top-level module$/, "Give a value to each of its parameters that has no default."],
  [/^too many port connections/, "Connect the ports by their names."],
];

/** Each replaces the text that follows the place of an error, and says what that now means. */
const MENDS = [
  {
    error: /^range of selection .* is reversed$/,
    before: /\[ ?$/,
    from: /^(\d+)( ?: ?)(\d+)(?= ?\])/,
    to: "$3$2$1",
    meaning: "this range is reversed, and is read the other way round",
  },
  {
    error: /^value must be positive$/,
    before: /\{ ?$/,
    from: /^[^{},]+(?=\{)/,
    to: "(($&) < 0 ? 0 : ($&))",
    meaning: "this count of a replication is negative, and is read as 0",
  },
];

export function isError({ severity }: Reported): boolean {
  return severity === "error" || severity === "fatal";
}

function positionOf({ location = "" }: Reported): [line: number, column: number] | undefined {
  const [, line, column] = /design\.sv:(\d+):(\d+)$/.exec(location) ?? [];
  return line === undefined ? undefined : [Number(line), Number(column)];
}

/** The text to try again with, if any of the errors can be mended. Each mend adds a warning. */
export function mend(errors: Reported[], source: Source): string | undefined {
  if (errors.length === 0) return undefined;
  const lines = source.text.split("\n");
  const known = source.warnings.length;
  const placed = [...new Map(errors.map((error) => [error.location, error])).values()].map(
    (error) => [error.message, ...(positionOf(error) ?? [0, 0])] as const,
  );
  // From the right, since a mend may move what follows it.
  for (const [message, line, column] of placed.sort((a, b) => b[2] - a[2])) {
    const text = lines[line - 1] ?? "";
    // slang places a fault inside the parentheses of its expression.
    const head = text.slice(0, column - 1).replace(/\([( ]*$/, "");
    const tail = text.slice(head.length);
    const rule = MENDS.find(
      ({ error, before, from }) => error.test(message) && before.test(head) && from.test(tail),
    );
    const place = source.locate(line, column);
    if (rule === undefined || typeof place !== "object") continue;
    lines[line - 1] = head + tail.replace(rule.from, rule.to);
    source.warnings.push({
      code: "not-standard",
      message: `${rule.meaning}, as by Yosys`,
      source: place,
    });
  }
  return source.warnings.length > known ? lines.join("\n") : undefined;
}

export function throwErrors(errors: Reported[], source: Source): void {
  const faults = new Faults();
  for (const error of errors.filter(({ message }) => message !== PROCEDURAL_NET)) {
    const { message } = error;
    const position = positionOf(error);
    const place = position && source.locate(...position);
    if (place === "reset") {
      const fault = new DesignError(`The reset is no expression in ${source.top}: ${message}.`);
      throw fault.withCode("bad-option");
    }
    const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
    faults.add({
      severity: "error",
      message: advice ? `${message}. ${advice}` : message,
      ...place,
    });
  }
  faults.throwIfAny();
}
