/** The section [options]. */
import type { Mode } from "../../task/task.js";
import { refusal, wordsOf, type Line } from "./lines.js";

export interface Settings {
  mode: Mode;
  depth: number;
  /** In SymbiYosys's words, which have `timeout` beside `unknown`. */
  expected: string[];
  timeoutMs: number | undefined;
  multiclock: boolean;
  assumeEarly: boolean;
  coverAssert: boolean;
}

const MODES: readonly Mode[] = ["bmc", "prove", "cover", "live"];
const STATUSES = ["pass", "fail", "unknown", "error", "timeout", "cancelled"];
const DEFAULT_DEPTH = 20;

/** They are about SymbiYosys's engines and the files that it writes. */
const PASSED_OVER =
  /^(wait|vcd|vcd_sim|fst|cycle_width|witrename|aig(folds|vmap|syms|smt)|tbtop|append(_assume)?|make_model)$/;

export function readSettings(lines: readonly Line[], file: string): Settings {
  const unread = new Map<string, Line>();
  for (const line of lines) {
    const [name = "", ...value] = wordsOf(line.text);
    if (!PASSED_OVER.test(name)) unread.set(name, { ...line, text: value.join(" ") });
  }
  const read = <T>(name: string, form: string, parse: (text: string) => T | undefined) => {
    const line = unread.get(name);
    unread.delete(name);
    const value = line && parse(line.text);
    if (line && value === undefined)
      throw refusal(line, `The option ${name} takes ${form}, not "${line.text}".`);
    return value;
  };
  const count = (name: string) =>
    read(name, "a whole number above 0", (text) =>
      /^\d{1,9}$/.test(text) && Number(text) > 0 ? Number(text) : undefined,
    );
  const flag = (name: string) =>
    read(name, "on or off", (text) => (/^(on|off)$/.test(text) ? text === "on" : undefined));

  const mode = read("mode", "bmc, prove, cover or live", (text) =>
    MODES.find((each) => each === text),
  );
  const expected = read("expect", "a list of pass, fail, unknown, error and timeout", (text) => {
    const statuses = text.toLowerCase().split(/ ?, ?/);
    return statuses.every((status) => STATUSES.includes(status)) ? statuses : undefined;
  });
  const seconds = count("timeout");
  const settings = {
    depth: count("depth") ?? DEFAULT_DEPTH,
    expected: expected ?? ["pass"],
    timeoutMs: seconds && seconds * 1000,
    multiclock: flag("multiclock") ?? false,
    assumeEarly: flag("assume_early") ?? true,
    coverAssert: flag("cover_assert") ?? false,
  };
  for (const [name, line] of unread)
    throw refusal(line, `kstep does not implement the option "${name}".`);
  if (mode === undefined)
    throw refusal(
      lines[0] ?? { file, line: 1 },
      'There is no mode. Add one, such as "mode prove", under [options].',
    );
  return { mode, ...settings };
}
