/** A race's rows as the command writes them. */
import type { Row } from "./records.js";

/** The same as `kstep --csv` writes. */
const COLUMNS = "file,property,config,verdict,seconds,queries,depth,memory_mb,note".split(",");

/** A spreadsheet would run a cell that starts like a formula. A leading quote keeps it text. */
const guard = (text: string) => (/^'*\s*[=+\-@]/.test(text) ? `'${text}` : text);
export const unguard = (text: string) => (/^'+\s*[=+\-@]/.test(text) ? text.slice(1) : text);

/** In some locales a spreadsheet splits at semicolons, which would start a new, unguarded cell. */
const quote = (text: string) =>
  /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

export function toCsv(rows: readonly Row[]): string {
  const cells = rows.map((row) => [
    guard(row.file),
    guard(row.property),
    guard(row.config),
    row.verdict,
    row.seconds.toFixed(3),
    String(row.queries ?? ""),
    String(row.depth ?? ""),
    row.memoryMb?.toFixed(1) ?? "",
    guard(row.note),
  ]);
  return [COLUMNS, ...cells].map((line) => `${line.map(quote).join(",")}\n`).join("");
}
