/** The race's results: a line per model, a column per configuration. */
import { useState } from "preact/hooks";
import { Badge, DownloadButton, IconButton, Search } from "../common/controls.js";
import { download } from "../common/files.js";
import { formatCount, formatList, formatSeconds, matcher, plural } from "../common/format.js";
import { usePages } from "../common/pager.js";
import type { Denial, Line } from "./board.js";
import { toCsv } from "./csv.js";
import { writeRace } from "./export.js";
import { ALL, isDecided } from "./records.js";
import {
  comparison,
  configs,
  current,
  lines,
  owner,
  removeModel,
  rows,
  runs,
  setup,
} from "./state.js";

interface Column {
  title: string;
  compare: (one: Line, other: Line) => number;
}

const collator = new Intl.Collator("en", { numeric: true });

const textColumn = (title: string, text: (line: Line) => string): Column => ({
  title,
  compare: (one, other) => collator.compare(text(one), text(other)),
});

function timeColumn(config: string): Column {
  const seconds = (line: Line) => {
    const row = line.cells.get(config);
    return row && isDecided(row.verdict) ? row.seconds : Number.MAX_VALUE;
  };
  return { title: config, compare: (one, other) => seconds(one) - seconds(other) };
}

const disagrees = ({ disputed }: Line) => disputed.length > 0;

function describeDenials(denials: Denial[]): string {
  const named = denials.filter(({ property }) => property !== ALL);
  const said = named.map(({ property, verdict }) => `${property} ${verdict}`);
  return said.length > 0 ? `calls ${formatList(said)}, against the expected verdict` : "";
}

function Cell({ line, config }: { line: Line; config: string }) {
  const row = line.cells.get(config);
  if (current.value?.file === line.file && current.value.config === config) {
    return (
      <td>
        <Badge outcome="running" />
      </td>
    );
  }
  if (!row) return <td class="muted">–</td>;
  const work = row.queries === undefined ? "" : `${formatCount(row.queries)} queries`;
  const { limitSeconds } = setup.value;
  const timed = isDecided(row.verdict) || (row.verdict === "unknown" && row.seconds > 0);
  const isLate = isDecided(row.verdict) && row.seconds > limitSeconds;
  const denials = line.wrong.get(config);
  const { coverage } = row;
  return (
    <td title={work} class={isLate ? "late" : ""}>
      <Badge outcome={row.verdict} />{" "}
      {timed && <span class="seconds">{formatSeconds(row.seconds)}</span>}{" "}
      {isLate && <span class="note">past the limit: not counted</span>}{" "}
      {coverage && (
        <span class="note">
          {formatCount(coverage.covered)} of {plural(coverage.total, "property", "properties")}
        </span>
      )}{" "}
      {denials && <strong class="flag">wrong</strong>}{" "}
      {denials && <span class="note long">{describeDenials(denials)}</span>}{" "}
      {row.note && <span class={row.verdict === "error" ? "note long" : "note"}>{row.note}</span>}{" "}
      {(row.limitSeconds ?? limitSeconds) !== limitSeconds && (
        <span class="note">under {row.limitSeconds} s</span>
      )}
    </td>
  );
}

function Disagreement({ disputed }: Pick<Line, "disputed">) {
  const named = disputed.filter((label) => label !== ALL);
  return <strong class="flag">disagreement{named.length > 0 && ` on ${formatList(named)}`}</strong>;
}

function exportJson(): void {
  const race = { setup: setup.value, runs: [...runs.value.values()] };
  download("race.json", writeRace(race, rows.value, comparison.value.scores));
}

function remove({ file, entrant, cells }: Line): void {
  if (entrant && (cells.size === 0 || confirm(`Remove ${file} and its runs?`)))
    removeModel(entrant);
}

const namesOf = ({ file, entrant }: Line) => [file, ...(entrant?.paths.slice(1) ?? [])];

export function RaceTable() {
  const [query, setQuery] = useState("");
  const [order, setOrder] = useState<{ title: string; sign: number }>();
  const hasExpected = lines.value.some((line) => line.expected);
  const columns = [
    textColumn("File", (line) => line.file),
    ...(hasExpected ? [textColumn("Expected", (line) => line.expected ?? "")] : []),
    ...configs.value.map(timeColumn),
  ];
  const sorted = columns.find((column) => column.title === order?.title);
  const sign = order?.sign ?? 1;
  const matches = matcher(query);
  const listed = lines.value
    .filter((line) => matches(namesOf(line).join(" ")))
    .sort((one, other) =>
      sorted
        ? sign * sorted.compare(one, other)
        : Number(disagrees(other)) - Number(disagrees(one)),
    );
  const { shown, pager } = usePages(listed, 50, "rows", query);

  return (
    <section class="card">
      <header>
        <h2>Results</h2>
        <span class="muted">CSV holds the rows, JSON the whole race</span>
        <Search label="Filter files" value={query} onInput={setQuery} />
        <DownloadButton label="CSV" onClick={() => download("race.csv", toCsv(rows.value))} />
        <DownloadButton label="JSON" onClick={exportJson} />
      </header>
      <div class="scroller">
        <table class="results" aria-label="Results">
          <thead>
            <tr>
              {columns.map((column) => {
                const { title } = column;
                const direction = sign > 0 ? "ascending" : "descending";
                const sort = () => setOrder({ title, sign: column === sorted ? -sign : 1 });
                return (
                  <th key={title} scope="col" aria-sort={column === sorted ? direction : undefined}>
                    <button onClick={sort}>{title}</button>
                  </th>
                );
              })}
              <td />
            </tr>
          </thead>
          <tbody>
            {shown.map((line) => (
              <tr key={line.file} class={disagrees(line) ? "disagrees" : ""}>
                <th scope="row">
                  {line.file}
                  {disagrees(line) && <Disagreement disputed={line.disputed} />}
                  {namesOf(line).length > 1 && (
                    <span class="note long">also {namesOf(line).slice(1).join(", ")}</span>
                  )}
                </th>
                {hasExpected && <td class="muted">{line.expected ?? "–"}</td>}
                {configs.value.map((config) => (
                  <Cell key={config} line={line} config={config} />
                ))}
                <td class="remove">
                  {line.entrant && owner.value === "this tab" && (
                    <IconButton
                      icon="cross"
                      label={`Remove ${line.file}`}
                      onClick={() => remove(line)}
                    />
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {listed.length === 0 && <p class="empty">No file's name matches the filter.</p>}
      {pager}
    </section>
  );
}
