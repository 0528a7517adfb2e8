/** Numbers as spreadsheets write them, with a decimal point or a decimal comma. */

type Mark = "." | ",";

const NOTATIONS: Record<Mark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

function readAs(text: string, mark: Mark): number | undefined {
  if (!/\d/.test(text) || !NOTATIONS[mark].test(text)) return undefined;
  const digits = text.replace(/[.,'’\s]/g, (sign) => (sign === mark ? "." : ""));
  return Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}

/** A blank, or a sign that there is no value. */
export const isAbsent = (text: string) => /^([-–—]*|n\/?a|nan|null|none)$/i.test(text);

/**
 * Gives a reader for the cells of one column. `1,234` could be read in two ways, so the other cells
 * must show which. With `expectsPoint`, a point is decimal unless they speak against it.
 */
export function numberReader(
  cells: readonly string[],
  { whole = false, expectsPoint = false },
): (text: string) => number {
  const shows = (mark: Mark, other: Mark) =>
    cells.some((text) => readAs(text, mark) !== undefined && readAs(text, other) === undefined);
  const [points, commas] = [shows(".", ","), shows(",", ".")];
  return (text) => {
    const [point, comma] = [readAs(text, "."), readAs(text, ",")];
    const value = point ?? comma;
    if (value === undefined) throw new Error(`“${text}” is not a number from 0 up`);
    if (point === undefined || comma === undefined || point === comma) return value;
    if (whole) return Math.max(point, comma);
    if (points !== commas) return points ? point : comma;
    if (expectsPoint && !commas && text.includes(".")) return point;
    const [low, high] = [Math.min(point, comma), Math.max(point, comma)];
    throw new Error(`“${text}” could be ${low} or ${high}. Write the one that is meant`);
  };
}
