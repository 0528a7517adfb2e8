/** A trace as waves. Only the rows and steps in sight are drawn, however large the trace is. */
import { ticks } from "d3-array";
import { readTrace, type Bus, type PropertyResult, type Result, type Trace } from "kstep";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { IconButton, Search, Select } from "../../common/controls.js";
import { clamp, formatCount, matcher, plural } from "../../common/format.js";
import { useViewport } from "../../common/viewport.js";
import { DENSE, shapesOf, type Window } from "./shapes.js";
import { formatValue, RADIXES, type Radix } from "./values.js";

const ZOOM_FACTOR = 1.6;
const MAX_ROWS = 22;
/** In rem, like all sizes here, so that the waves grow with the text. */
const ROW_HEIGHT = 1.6;
const WIDEST_STEP = 12;
const WIDEST_NAMES = 16;
const CHARACTER_WIDTH = 0.48;

const nameOf = ({ name, width, offset }: Bus) =>
  width > 1 ? `${name}[${offset + width - 1}:${offset}]` : name;

function Wave({ bus, window, radix, y }: { bus: Bus; window: Window; radix: Radix; y: number }) {
  const { labels, ...paths } = shapesOf(bus, window, radix);
  return (
    <g
      class={`wave ${bus.kind} ${window.stepWidth < DENSE ? "dense" : ""}`}
      transform={`translate(0 ${y})`}
    >
      {Object.entries(paths).map(
        ([part, path]) => path && <path key={part} class={part} d={path} />,
      )}
      {labels.map(({ x, text }, index) => (
        <text key={index} x={x} y={window.rowHeight / 2}>
          {text}
        </text>
      ))}
    </g>
  );
}

interface RulerProps {
  window: Window;
  steps: number;
  cursor: number;
  marked: number | undefined;
  loopStart: number | undefined;
  height: number;
}

/** The step numbers, the grid, and the marks on the failing step or the loop, and under the cursor. */
function Ruler({ window, steps, cursor, marked, loopStart, height }: RulerProps) {
  const { left, width, stepWidth, rowHeight, characterWidth } = window;
  const x = (step: number) => step * stepWidth - left;
  const labelWidth = (String(steps).length + 2) * characterWidth;
  const numbered = ticks(
    left / stepWidth - 1,
    (left + width) / stepWidth,
    width / labelWidth / 1.5,
  ).filter((step) => Number.isInteger(step) && step >= 0 && step < steps);
  const marker = (step: number, kind: string) => {
    if (x(step + 1) <= 0 || x(step) >= width) return null;
    const center = clamp(x(step + 0.5), labelWidth / 2, width - labelWidth / 2);
    return (
      <g class={`marker ${kind}`}>
        <rect class="column" x={x(step)} width={stepWidth} height={height} />
        <rect x={center - labelWidth / 2} y={3} width={labelWidth} height={rowHeight - 6} rx={4} />
        <text x={center} y={rowHeight / 2}>
          {step}
        </text>
      </g>
    );
  };
  return (
    <g class="ruler">
      {loopStart !== undefined && (
        <g class="marker failure loop">
          <rect
            class="column"
            x={x(loopStart)}
            width={(steps - loopStart) * stepWidth}
            height={height}
          />
          <path d={`M${x(steps) - 2} ${rowHeight - 3}H${x(loopStart) + 2}m7 -4l-7 4l7 4`} />
        </g>
      )}
      <path
        class="grid"
        d={numbered.map((step) => `M${x(step)} ${rowHeight}V${height}`).join("")}
      />
      {numbered.map((step) => (
        <text key={step} x={Math.max(x(step + 0.5), step ? -Infinity : 6 - left)} y={rowHeight / 2}>
          {step}
        </text>
      ))}
      {marked !== undefined && marker(marked, "failure")}
      {cursor !== marked && marker(cursor, "cursor")}
    </g>
  );
}

interface WaveformProps {
  result: Result;
  property: PropertyResult;
  trace: Trace;
  /** The cursor starts there. Default: the last step, unless the trace ends in a loop. */
  markedStep?: number | undefined;
  markedAs?: string | undefined;
  hide?: ((bus: Bus) => boolean) | undefined;
}

export function WaveformView(props: WaveformProps) {
  const { result, property, trace, markedAs = "where it fails", hide } = props;
  const buses = useMemo(() => {
    // The failing signals lead, where they are seen without scrolling.
    const all = readTrace(result, property).buses;
    const ofKind = all.filter(({ kind }) => kind === property.kind);
    const failing = (trace.breaks ?? [property.index]).flatMap((index) => ofKind[index] ?? []);
    return [...new Set([...failing, ...all])].filter((bus) => !hide?.(bus));
  }, [trace, hide]);
  const steps = trace.steps.length;
  const { loopStart } = trace;
  const marked = props.markedStep ?? (loopStart === undefined ? steps - 1 : undefined);
  const [query, setQuery] = useState("");
  const [radix, setRadix] = useState<Radix>("hex");
  const [zoom, setZoom] = useState(1);
  const [wantedCursor, setCursor] = useState(marked ?? loopStart ?? 0);
  const cursor = clamp(wantedCursor, 0, steps - 1);
  const listed = useMemo(() => {
    const matchers = query
      .split(",")
      .filter((part) => part.trim())
      .map(matcher);
    return buses.filter(
      (bus) => matchers.length === 0 || matchers.some((test) => test(nameOf(bus))),
    );
  }, [buses, query]);

  const { ref, left, top, rem, ...viewport } = useViewport<HTMLDivElement>();
  const rowHeight = Math.round(ROW_HEIGHT * rem);
  const namesWidth = Math.round(Math.min(WIDEST_NAMES * rem, 0.42 * viewport.width));
  const width = Math.max(1, viewport.width - namesWidth);
  const fitted = Math.min(WIDEST_STEP * rem, width / steps);
  const maxZoom = (WIDEST_STEP * rem) / fitted;
  const stepWidth = fitted * Math.min(zoom, maxZoom);
  const window = { left, width, stepWidth, rowHeight, characterWidth: CHARACTER_WIDTH * rem };
  const firstRow = Math.floor(top / rowHeight);
  const rows = listed.slice(firstRow, firstRow + MAX_ROWS + 1);
  const rowsTop = rowHeight - (top % rowHeight);
  const height = viewport.height;

  // Zooming keeps the cursor in the middle, and moving the cursor keeps it in sight.
  useLayoutEffect(() => {
    ref.current?.scrollTo({ left: (cursor + 0.5) * stepWidth - width / 2 });
  }, [zoom]);
  useLayoutEffect(() => {
    const shown = ref.current?.scrollLeft ?? 0;
    ref.current?.scrollTo({
      left: clamp(shown, (cursor + 1) * stepWidth - width, cursor * stepWidth),
    });
  }, [cursor]);

  const zoomBy = (factor: number) => setZoom((now) => clamp(now * factor, 1, maxZoom));
  const moveBy = (change: number) => setCursor((now) => clamp(now, 0, steps - 1) + change);
  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => moveBy(-1),
    ArrowRight: () => moveBy(1),
    Home: () => setCursor(0),
    End: () => setCursor(Infinity),
    "+": () => zoomBy(ZOOM_FACTOR),
    "=": () => zoomBy(ZOOM_FACTOR),
    "-": () => zoomBy(1 / ZOOM_FACTOR),
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };
  const onWheel = (event: WheelEvent) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomBy(ZOOM_FACTOR ** clamp(-event.deltaY / 50, -1, 1));
  };
  const onPointer = (event: PointerEvent) => {
    if (event.buttons !== 1) return;
    const edge = (event.currentTarget as Element).getBoundingClientRect().left;
    setCursor(Math.floor((event.clientX - edge + left) / stepWidth));
  };

  return (
    <>
      <div class="toolbar">
        <Search label="Filter signals" value={query} onInput={setQuery} />
        <Select label="Radix" value={radix} options={RADIXES} onChange={setRadix} />
        <div class="row">
          <IconButton
            icon="minus"
            label="Zoom out"
            inactive={zoom === 1}
            onClick={() => zoomBy(1 / ZOOM_FACTOR)}
          />
          <IconButton
            icon="plus"
            label="Zoom in"
            inactive={zoom >= maxZoom}
            onClick={() => zoomBy(ZOOM_FACTOR)}
          />
          <button onClick={() => setZoom(1)}>Fit</button>
        </div>
        <span class="muted position" aria-live="polite">
          Step {formatCount(cursor)}
          {cursor === marked && `, ${markedAs}`}
          {cursor === loopStart && ", where the loop starts"}
          {cursor > (loopStart ?? steps) && ", in the loop"}
        </span>
      </div>
      <div
        ref={ref}
        class="waveform"
        role="group"
        aria-label="Waveform. The arrow keys move the cursor, plus and minus zoom."
        tabIndex={0}
        style={{ "--row": `${rowHeight}px`, maxHeight: `${(MAX_ROWS + 0.6) * rowHeight}px` }}
        onKeyDown={onKeyDown}
        onWheel={onWheel}
      >
        <div
          style={{
            width: `${Math.max(viewport.width, Math.floor(namesWidth + steps * stepWidth))}px`,
            height: `${(listed.length + 1) * rowHeight}px`,
          }}
        >
          <div
            class="waveform-window"
            style={{ width: `${viewport.width}px`, height: `${height}px` }}
          >
            <div class="waveform-names" style={{ width: `${namesWidth}px` }}>
              <p class="muted">{plural(listed.length, "signal")}</p>
              <dl style={{ top: `${rowsTop}px` }}>
                {rows.map((bus, index) => (
                  <div key={index} class={bus.kind}>
                    <dt title={`${nameOf(bus)} (${bus.kind})`}>{nameOf(bus)}</dt>
                    <dd>
                      {bus.kind === "clock" ? "" : formatValue(bus.values[cursor] ?? "", radix)}
                    </dd>
                  </div>
                ))}
              </dl>
            </div>
            <svg
              aria-hidden="true"
              width={width}
              height={height}
              onPointerDown={onPointer}
              onPointerMove={onPointer}
            >
              <Ruler {...{ window, steps, cursor, marked, loopStart, height }} />
              <svg y={rowHeight} width={width} height={Math.max(0, height - rowHeight)}>
                {rows.map((bus, index) => (
                  <Wave
                    key={index}
                    {...{ bus, window, radix }}
                    y={rowsTop + (index - 1) * rowHeight}
                  />
                ))}
              </svg>
            </svg>
          </div>
        </div>
      </div>
      <ul class="legend" aria-label="Colours">
        <li class="input">input</li>
        <li class="register">register</li>
        {buses.some(({ kind }) => kind === "wire") && <li class="wire">wire</li>}
        {buses.some(({ kind }) => kind === "bad" || kind === "output") && (
          <li class="bad">bad state</li>
        )}
        {loopStart !== undefined && <li class="bad loop">repeats for ever</li>}
        <li class="free">any value would do</li>
      </ul>
    </>
  );
}
