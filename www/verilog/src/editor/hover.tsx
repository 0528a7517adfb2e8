/** The value of a name in the source, in the step that the waveform's cursor is on. */
import type { Text } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { sort } from "d3-array";
import type { Bus } from "kstep";
import { render } from "preact";
import { formatValue } from "../../../src/check/waveform/values.js";
import { cursorIn } from "../../../src/check/waveform/view.js";
import { formatCount } from "../../../src/common/format.js";
import { cursor, radix, waves } from "../waves.js";

type Waves = NonNullable<typeof waves.value>;

const MAX_SHOWN = 12;
const UNIT = /^\s*(module|interface|checker|program|package)\b/;

/** The lines from the start of the module that holds a line to the start of the next. */
function unitAround(doc: Text, line: number): [first: number, last: number] {
  let [first, last] = [line, line];
  while (first > 1 && !UNIT.test(doc.line(first).text)) first--;
  while (last < doc.lines && !UNIT.test(doc.line(last + 1).text)) last++;
  return [first, last];
}

/** The buses that a name such as `req.addr` stands for in each instance, with their fields and cells. */
function busesNamed(name: string, file: string, lines: [number, number], shown: Waves): Bus[] {
  const { result, buses, property } = shown;
  const scopes = result.variables.flatMap(({ path, source }) =>
    source?.file === file && source.line >= lines[0] && source.line <= lines[1]
      ? path.with(-1, "").join(".")
      : [],
  );
  const isWithin = (inner: string, outer: string) =>
    inner.startsWith(outer) && /^([.[]|$)/.test(inner.slice(outer.length));
  const named = (paths: string[]) =>
    buses.filter((bus) => paths.some((path) => isWithin(bus.name, path)));
  const local = named([...new Set(scopes)].map((scope) => scope + name));
  // The port of an interface has another name than its instance, so its members go by theirs.
  const member = name.includes(".") ? name.slice(name.indexOf(".")) : undefined;
  const found =
    local.length > 0 ? local : buses.filter((bus) => member && bus.name.endsWith(member));
  const instance = property.instance === undefined ? "" : `${property.instance}.`;
  return sort(found, (bus) => Number(!isWithin(bus.name, instance + name)));
}

function Values({ buses, shown }: { buses: Bus[]; shown: Waves }) {
  const step = cursorIn({ ...shown.property, cursor });
  return (
    <>
      <p class="muted">In step {formatCount(step)}</p>
      <dl>
        {buses.slice(0, MAX_SHOWN).map((bus) => (
          <div key={bus.name}>
            <dt>{bus.name}</dt> <dd>{spell(bus, bus.values[step] ?? "")}</dd>
          </div>
        ))}
      </dl>
      {buses.length > MAX_SHOWN && (
        <p class="muted">and {formatCount(buses.length - MAX_SHOWN)} more</p>
      )}
    </>
  );
}

/** Away from the waveform's menu, a number says its radix as Verilog does. */
function spell(bus: Bus, bits: string): string {
  const value = formatValue(bus, bits, radix.value);
  const base = { hex: "'h", binary: "'b", unsigned: "", signed: "" }[radix.value];
  return bus.width === 1 || value === bus.labels?.[bits] ? value : base + value;
}

export const valuesOnHover = (file: string) =>
  hoverTooltip(
    ({ state: { doc } }, position) => {
      const shown = waves.value;
      const { text, from, to, number } = doc.lineAt(position);
      const before =
        /[\w$.]*$/.exec(text.slice(Math.max(0, position - from - 200), position - from))?.[0] ?? "";
      const after = /^[\w$]*/.exec(doc.sliceString(position, to))?.[0] ?? "";
      const name = before + after;
      if (!shown || !/^[A-Za-z_]/.test(name)) return null;
      const named = busesNamed(name, file, unitAround(doc, number), shown);
      const buses = named.filter(({ kind }) => kind !== "clock");
      if (buses.length === 0) return null;
      const dom = Object.assign(document.createElement("div"), { className: "values" });
      dom.role = "tooltip";
      const create = () => {
        render(<Values buses={buses} shown={shown} />, dom);
        return { dom, destroy: () => render(null, dom) };
      };
      return { pos: position - before.length, end: position + after.length, above: true, create };
    },
    { hideOnChange: true, hoverTime: 150 },
  );
