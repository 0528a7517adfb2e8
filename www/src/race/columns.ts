/** What the headings of another tool's table mean. */

/** The headings of each role, the likeliest first, in lower case and without units. */
const HEADINGS = {
  file: [
    /^(file ?(name)?|path)$/,
    /^(model|benchmark|instance|design|circuit|problem)( ?(name|file))?$/,
    /^name$/,
  ],
  property: [/^(property|prop)$/],
  tool: [/^(tool|solver|checker)$/],
  config: [/^(config|configuration)$/, /^engine$/],
  verdict: [/^verdict$/, /^(result|res|answer|outcome)$/, /^status$/, /^expected( \w+)?$/],
  time: [
    /^(seconds|time|run ?time)$/,
    /^(wall|real|elapsed)( ?clock)?( ?time)?$/,
    /^(?!.*\b(limit|out|stamp)\b).*\b(time|runtime|seconds|secs?|s|m(illi)?s(econds)?|minutes|cpu(time)?|duration)\b/,
  ],
  queries: [/^queries$/],
  depth: [/^depth$/],
  memory: [/^memory mb$/],
  note: [/^(notes?|comments?)$/],
};

export type Role = keyof typeof HEADINGS;

/** The position of each role's column. */
export type Columns = Map<Role, number>;

const words = (text: string) =>
  text
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join(" ") ?? "";

/** `Time (s)` and `time_ms` are both `time`. */
const bare = (heading: string) =>
  words(heading).replace(/ (in )?(s|secs?|seconds|ms|milliseconds|min|minutes)$/, "");

/** The columns that fit the role best. */
function candidates(headings: readonly string[], role: Role): number[] {
  for (const pattern of HEADINGS[role]) {
    const found = headings.flatMap((heading, at) =>
      pattern.test(bare(heading)) || pattern.test(words(heading)) ? [at] : [],
    );
    if (found.length > 0) return found;
  }
  return [];
}

export const isHeader = (cells: readonly string[]) =>
  candidates(cells, "file").length > 0 && candidates(cells, "verdict").length > 0;

export function readHeader(headings: readonly string[]): Columns {
  const columns: Columns = new Map();
  for (const role of Object.keys(HEADINGS) as Role[]) {
    const [at, rival] = candidates(headings, role);
    if (at === undefined) continue;
    if (rival !== undefined) {
      throw new Error(
        `both “${headings[at]}” and “${headings[rival]}” could be the ${role}. Keep one, and give each tool rows of its own, with a column “tool”.`,
      );
    }
    columns.set(role, at);
  }
  return columns;
}

export const isExpected = (heading: string) => words(heading).startsWith("expected");

/** The unit that a heading of times names, and its length in seconds. */
export function unitOf(heading: string): [name: string, seconds: number] {
  const text = words(heading);
  if (/\b(ms|msecs?|millis(econds)?)\b/.test(text)) return ["milliseconds", 0.001];
  if (/\b(us|[µμ]s|microseconds)\b/.test(text)) return ["microseconds", 1e-6];
  if (/\b(min|minutes)$/.test(text)) return ["minutes", 60];
  if (/\b(h|hours)$/.test(text)) return ["hours", 3600];
  return ["seconds", 1];
}
