/** The design's signals by instance, each with a box that puts it in the waveform. */
import { group } from "d3-array";
import type { Bus } from "kstep";
import { useMemo, useState } from "preact/hooks";
import { Checkbox, Search } from "../../../src/common/controls.js";
import { matcher, plural } from "../../../src/common/format.js";
import { usePages } from "../../../src/common/pager.js";
import { rows, showBuses } from "../waves.js";

const PAGE = 60;

/** A variable or a cell, with the fields that it has. */
interface Leaf {
  name: string;
  buses: Bus[];
}

function leavesOf(buses: Bus[]): Leaf[] {
  const parents = new Map(buses.map(({ name, parent }) => [name, parent]));
  const rootOf = (name: string): string => {
    const parent = parents.get(name);
    return parent === undefined ? name : rootOf(parent);
  };
  return Array.from(
    group(buses, ({ name }) => rootOf(name)),
    ([name, own]) => ({ name, buses: own }),
  );
}

interface LeavesProps {
  leaves: Leaf[];
  /** The start that all their names share, which is not repeated. */
  prefix: string;
}

function Leaves({ leaves, prefix }: LeavesProps) {
  const { shown, pager } = usePages(leaves, PAGE, "signals", String(leaves.length));
  const drawn = new Set(rows.value);
  return (
    <>
      <div class="leaves">
        {shown.map(({ name, buses }) => (
          <Checkbox
            key={name}
            label={name.slice(prefix.length)}
            checked={buses.some((bus) => drawn.has(bus))}
            onChange={(checked) => showBuses(buses, checked)}
          />
        ))}
      </div>
      {pager}
    </>
  );
}

/** An instance is laid out once it is opened, so a large design costs only what is looked at. */
function Instance({ title, leaves, prefix }: LeavesProps & { title: string }) {
  const [isOpen, setOpen] = useState(prefix === "");
  const byInstance = group(
    leaves,
    ({ name }) => /^[^.]*(?=\.)/.exec(name.slice(prefix.length))?.[0],
  );
  const own = byInstance.get(undefined) ?? [];
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <code>{title}</code> <span class="muted">{plural(leaves.length, "signal")}</span>
      </summary>
      {isOpen && own.length > 1 && (
        <button
          aria-label={`Add all of ${title}`}
          onClick={() =>
            showBuses(
              own.flatMap(({ buses }) => buses),
              true,
            )
          }
        >
          Add all
        </button>
      )}
      {isOpen && <Leaves leaves={own} prefix={prefix} />}
      {isOpen &&
        [...byInstance].map(
          ([name, inner]) =>
            name !== undefined && (
              <Instance key={name} title={name} leaves={inner} prefix={`${prefix}${name}.`} />
            ),
        )}
    </details>
  );
}

export function SignalTree({ top, buses }: { top: string; buses: Bus[] }) {
  const [query, setQuery] = useState("");
  const leaves = useMemo(() => leavesOf(buses), [buses]);
  const matches = matcher(query);
  const found = leaves.filter((leaf) => leaf.buses.some(({ name }) => matches(name)));
  return (
    <div class="signal-tree" role="group" aria-label="Signals">
      <Search label="Search signals" value={query} onInput={setQuery} />
      <div>
        {query.trim() ? (
          <Leaves leaves={found} prefix="" />
        ) : (
          <Instance title={top} leaves={leaves} prefix="" />
        )}
        {found.length === 0 && <p class="muted">No signal matches.</p>}
      </div>
    </div>
  );
}
