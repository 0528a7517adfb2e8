/** Yosys's errors and warnings, on the user's own files and lines. */
import { DesignError } from "../design-error.js";
import type { SourceFile } from "../source/files.js";
import type { Span } from "../source/statements.js";
import { nameOf } from "../source/tokens.js";
import { adviceFor } from "../source/unsupported.js";
import type { SourceLine, VerilogWarning } from "../types.js";
import { SETTINGS_FILE, WRAPPER } from "./job.js";

const PLACE = /kstep-file-(\d+):(\d+)(?:\.\d+-(\d+)\.(\d+))?/;

/** Warnings that leave the meaning of the design as it is. */
const HARMLESS =
  /Replacing memory|limited support for tri-state|is assigned in a (continuous assignment|block)|comment.*(full|parallel)_case|(full|parallel)_case.*comment|System task `\$(display|write|strobe|monitor|dump)/;

export function spanIn(text: string, files: readonly SourceFile[]): Span | undefined {
  const [, index, line, lastLine = line, lastColumn = 1] = PLACE.exec(text) ?? [];
  const file = files[Number(index)]?.name;
  if (file === undefined || Number(line) === 0) return undefined;
  return { file, line: Number(line), lastLine: Number(lastLine), lastColumn: Number(lastColumn) };
}

export function warningsIn(log: string, files: readonly SourceFile[]): VerilogWarning[] {
  const lines = log
    .split("\n")
    .filter((line) => line.includes("Warning: ") && !HARMLESS.test(line));
  return [...new Set(lines)].map((line) => {
    const source = placeOf(line, files);
    const code = line.includes("implicitly declared") ? "implicit-wire" : "yosys";
    return { code, message: reword(line, files), ...(source && { source }) };
  });
}

export function errorIn(log: string, files: readonly SourceFile[], top: string): DesignError {
  const at = log.search(/^.*ERROR: /m);
  const text = at < 0 ? "Yosys stopped without saying why." : log.slice(at).trim();
  if (text.includes(`referenced in module \`\\${WRAPPER}'`) && text.includes("not part of")) {
    return new DesignError(`There is no module ${top}.`);
  }
  const parameter = /(?:parameter|defparam) (?:named )?[`']\\?([^'`]+)['`]/.exec(text)?.[1];
  if (parameter !== undefined && (text.includes(WRAPPER) || text.includes(SETTINGS_FILE))) {
    return new DesignError(`The module ${top} has no parameter ${parameter}.`);
  }
  const source = placeOf(text, files);
  const file = files.find(({ name }) => name === source?.file);
  const advice = source && file && text.includes("syntax error") && adviceFor(file, source.line);
  const message = reword(text, files);
  if (!advice) return new DesignError(message, source);
  return new DesignError(
    /unexpected '[\])]'/.test(text) && !advice.includes("\n") ? advice : `${message}. ${advice}`,
    source,
  );
}

/** Where Yosys gives no line, that of the first name that it quotes. */
function placeOf(text: string, files: readonly SourceFile[]): SourceLine | undefined {
  const span = spanIn(text, files);
  if (span) return { file: span.file, line: span.line };
  const quoted =
    /`\\?([^'`]+)'/.exec(text)?.[1] ??
    /cell port \S*\.([^.\s]+)\.\S+ /.exec(text)?.[1] ??
    / \\([\w$]+)/.exec(text)?.[1];
  const name = quoted?.replace(/.*\.\\/, "");
  for (const { name: file, tokens } of name === undefined ? [] : files) {
    const token = tokens.find((each) => nameOf(each) === name || each.text === `"${name}"`);
    if (token) return { file, line: token.line };
  }
  return undefined;
}

function reword(text: string, files: readonly SourceFile[]): string {
  return text
    .replace(/^.*?(ERROR|Warning): /, "")
    .replace(/\$paramod(?:\$\w+)?\\([^\\'.\s]+)(?:\\\w+=s?\d+'[01xz]+)*/g, "$1")
    .replace(/([`. ])(?:\$abstract)?\\/g, "$1")
    .replace(/kstep-file-(\d+)/g, (alias, index) => files[Number(index)]?.name ?? alias);
}
