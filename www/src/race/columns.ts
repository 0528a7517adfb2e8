/** What the headings of another tool's table mean. */

export interface Unit {
  name: string;
  seconds: number;
}

const SECONDS: Unit = { name: "seconds", seconds: 1 };

/** Each unit of time, after the pattern of its spellings. */
const UNITS: readonly [string, Unit][] = [
  ["ns|nsecs?|nanos(econds?)?", { name: "nanoseconds", seconds: 1e-9 }],
  ["[uµμ]s|[uµμ]secs?|micros(econds?)?", { name: "microseconds", seconds: 1e-6 }],
  ["ms|msecs?|millis(econds?)?", { name: "milliseconds", seconds: 1e-3 }],
  ["s|secs?|seconds?", SECONDS],
  ["mins?|minutes?", { name: "minutes", seconds: 60 }],
  ["h|hrs?|hours?", { name: "hours", seconds: 3600 }],
];

const UNIT = UNITS.map(([spellings]) => spellings).join("|");
const DURATION = "(run|cpu|wall)?time|cpu|wall|elapsed|duration";
/** Words that make a heading a limit, a date or a rate. */
const NO_DURATION = "limit|stamp|budget|cutoff|\\b((time)?out|max|date|start|end|per)\\b";
/** Words that may follow “time” and name no unit. */
const QUALIFIER = /^(in|taken|used|spent|total|real|user|clock|mean|median|avg)$/;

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
    new RegExp(`^(?!.*(${NO_DURATION})).*\\b(${DURATION}|${UNIT})\\b`),
  ],
  queries: [/^queries$/],
  depth: [/^depth$/],
  memory: [/^memory mb$/],
  note: [/^(notes?|comments?)$/],
};

export type Role = keyof typeof HEADINGS;

/** The position of each role's column. */
export type Columns = Map<Role, number>;

/** `timeMs`, `timems` and `Time (ms)` are all `time ms`, and `queries/s` is `queries per s`. */
const words = (heading: string) =>
  heading
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(new RegExp(`time(?!s\\b)(?=(${UNIT})\\b)`), "time ")
    .replace(/(?<!time ?)\/ ?s\b/, " per s")
    .match(/[\p{L}\d]+/gu)
    ?.join(" ") ?? "";

/** `Time (s)` and `time_ms` are both `time`. */
const bare = (heading: string) => words(heading).replace(new RegExp(` (in )?(${UNIT})$`), "");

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

/** Whether a heading speaks of time at all, as that of a limit does too. */
export const mentionsTime = (heading: string) =>
  new RegExp(`time|\\b(${UNIT})\\b`).test(words(heading));

/** The unit that a heading of times names, by default seconds. One that is not known is refused. */
export function unitOf(heading: string): Unit {
  const all = words(heading).split(" ");
  const unitIn = (word: string) =>
    UNITS.find(([spellings]) => new RegExp(`^(${spellings})$`).test(word))?.[1];
  const last = all.findLastIndex((word) => new RegExp(`^(${DURATION})$`).test(word));
  const tail = last < 0 ? [] : all.slice(last + 1);
  const [unit = SECONDS, rival] = new Set(all.flatMap((word) => unitIn(word) ?? []));
  if (rival || tail.some((word) => !unitIn(word) && !QUALIFIER.test(word))) {
    throw new Error(`the unit of “${heading}” is not known. Write “time (s)” or “time (ms)”.`);
  }
  return unit;
}
