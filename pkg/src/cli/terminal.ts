/** Everything that the command prints goes through here, since names come from the model. */

/** Controls, which start escape sequences, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Spells them as JSON does, so JSON stays valid. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const COLOURS = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33 } as const;

export type Colour = keyof typeof COLOURS;

/** Text, or text with its colour. */
export type Span = string | { text: string; colour: Colour | undefined };
export type Line = Span | Span[];

export function textOf(line: Line): string {
  return [line].flat().reduce<string>((text, span) => text + paint(span, false), "");
}

function paint(span: Span, hasColours: boolean): string {
  if (typeof span === "string") return printable(span);
  const text = printable(span.text);
  return hasColours && span.colour ? `\x1b[${COLOURS[span.colour]}m${text}\x1b[0m` : text;
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

const ERASE_LINE = "\r\x1b[K";
let hasLiveLine = false;

/** Replaces the line of progress on standard error. Whatever is printed next erases it. */
export function drawLiveLine(text: string): void {
  // A line that wraps could not be erased.
  process.stderr.write(ERASE_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  hasLiveLine = true;
}

export function eraseLiveLine(): void {
  if (hasLiveLine) process.stderr.write(ERASE_LINE);
  hasLiveLine = false;
}

export function printLines(lines: readonly Line[]): void {
  const hasColours = isTerminal(process.stdout) && !process.env.NO_COLOR;
  const spell = (line: Line) => [line].flat().map((span) => paint(span, hasColours));
  eraseLiveLine();
  process.stdout.write(lines.map((line) => `${spell(line).join("")}\n`).join(""));
}

export function printDiagnostic(line: string): void {
  eraseLiveLine();
  process.stderr.write(`kstep: ${printable(line)}\n`);
}
