/** How each table was understood. */
import { IconButton } from "../common/controls.js";
import { formatCount, formatList, plural } from "../common/format.js";
import type { Table } from "./records.js";
import { placed, removeTable } from "./state.js";
import type { Report } from "./tables.js";

function kindOf({ kind, rows }: Table): string {
  if (kind === "expected") return "expected verdicts, since it gives no times";
  const tools = new Set(rows.map((row) => row.config.replace(/ \(imported\)$/, "")));
  return `the results of ${formatList([...tools])}`;
}

function columnsOf({ columns }: Table): string {
  const used = columns.flatMap(({ heading, role }) =>
    role === undefined ? [] : heading === role ? role : `“${heading}” as ${role}`,
  );
  const unused = columns.flatMap(({ heading, role }) => (role ? [] : `“${heading}”`));
  if (used.length === 0) return "";
  return `Columns: ${used.join(", ")}.${unused.length > 0 ? ` Not used: ${unused.join(", ")}.` : ""}`;
}

function matchesOf({ table, matched, ambiguous, repeated }: Report): string {
  const total = table.rows.length + table.expected.length;
  const noun = table.kind === "expected" ? "verdict" : "row";
  return [
    `${formatCount(matched)} of ${plural(total, noun)} matched a model.`,
    ambiguous > 0 && `${formatCount(ambiguous)} did not, because a name stands for several files.`,
    repeated > 0 && `${formatCount(repeated)} named a model a second time: the first time counts.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function Reports() {
  const { reports } = placed.value;
  if (reports.length === 0) return null;
  return (
    <section class="card">
      <header>
        <h2>Tables</h2>
      </header>
      <ul class="reports" aria-label="Tables">
        {reports.map((report, index) => (
          <li key={index}>
            <div>
              <p>
                <code>{report.table.name}</code> is read as {kindOf(report.table)}.{" "}
                <strong>{matchesOf(report)}</strong>
              </p>
              <p class="muted">{columnsOf(report.table)}</p>
            </div>
            <IconButton
              icon="cross"
              label={`Remove ${report.table.name}`}
              onClick={() => removeTable(report.table)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
