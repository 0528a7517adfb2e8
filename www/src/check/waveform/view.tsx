/** A trace as waves. Only the rows and steps in sight are drawn, however large the trace is. */
import type { Signal } from "@preact/signals";
import type { Trace } from "kstep";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { IconButton, Search, Select } from "../../common/controls.js";
import { clamp, formatCount, matcher, plural } from "../../common/format.js";
import { useViewport } from "../../common/viewport.js";
import { Legend } from "./legend.js";
import { Ruler } from "./ruler.js";
import { DENSE, shapesOf, type Window } from "./shapes.js";
import { formatValue, nameOf, RADIXES, type Radix, type Row } from "./values.js";

const ZOOM_FACTOR = 1.6;
const MAX_ROWS = 22;
/** In rem, like all sizes here, so that the waves grow with the text. */
const ROW_HEIGHT = 1.6;
const WIDEST_STEP = 12;
const WIDEST_NAMES = 16;
const CHARACTER_WIDTH = 0.48;

function Wave({ bus, window, radix, y }: { bus: Row; window: Window; radix: Radix; y: number }) {
  const { labels, ...paths } = shapesOf(bus, window, radix);
  return (
    <g
      class={`wave ${bus.kind} ${window.stepWidth < DENSE ? "dense" : ""}`}
      transform={`translate(0 ${y})`}
    >
      {bus.isOutsideLoop && <rect class="outside" width={window.width} height={window.rowHeight} />}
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

/** The cursor and the radix, for a caller that shows values elsewhere too. */
export interface Reading {
  /** Until it is moved, the cursor is on the marked step or at the start of the loop. */
  cursor: Signal<number | undefined>;
  radix: Signal<Radix>;
}

interface WaveformProps extends Reading {
  rows: Row[];
  trace: Trace;
  /** Default: the last step, unless the trace ends in a loop. */
  markedStep?: number | undefined;
  markedAs?: string | undefined;
  startStep?: number | undefined;
  /** Takes the place of the filter. */
  chooser?: ComponentChildren;
  /** They stand between the toolbar and the waves. */
  children?: ComponentChildren;
}

const markedIn = ({ trace, markedStep }: Pick<WaveformProps, "trace" | "markedStep">) =>
  markedStep ?? (trace.loopStart === undefined ? trace.steps.length - 1 : undefined);

export function cursorIn(props: Pick<WaveformProps, "trace" | "markedStep" | "cursor">): number {
  const { trace, cursor } = props;
  return clamp(cursor.value ?? markedIn(props) ?? trace.loopStart ?? 0, 0, trace.steps.length - 1);
}

export function WaveformView(props: WaveformProps) {
  const { rows: buses, trace, markedAs = "where it fails", startStep, chooser } = props;
  const steps = trace.steps.length;
  const { loopStart } = trace;
  const marked = markedIn(props);
  const [query, setQuery] = useState("");
  const [zoom, setZoom] = useState(1);
  const [cursor, radix] = [cursorIn(props), props.radix.value];
  const setCursor = (step: number) => (props.cursor.value = clamp(step, 0, steps - 1));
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
  const moveBy = (change: number) => setCursor(cursorIn(props) + change);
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
        {chooser ?? <Search label="Filter signals" value={query} onInput={setQuery} />}
        <Select
          label="Radix"
          value={radix}
          options={RADIXES}
          onChange={(chosen) => (props.radix.value = chosen)}
        />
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
          {cursor === startStep && cursor !== marked && ", where the attempt begins"}
          {cursor === marked && `, ${markedAs}`}
          {cursor === loopStart && ", where the loop starts"}
          {cursor > (loopStart ?? steps) && ", in the loop"}
        </span>
      </div>
      {props.children}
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
                  <div key={index} class={`${bus.kind} ${bus.isOutsideLoop ? "outside" : ""}`}>
                    <dt
                      title={`${nameOf(bus)} (${bus.isOutsideLoop ? "outside the loop" : bus.kind})`}
                    >
                      {nameOf(bus)}
                    </dt>
                    <dd>
                      {bus.kind === "clock"
                        ? ""
                        : formatValue(bus, bus.values[cursor] ?? "", radix)}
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
              <Ruler {...{ window, steps, cursor, marked, startStep, loopStart, height }} />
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
      <Legend rows={buses} loopStart={loopStart} startStep={startStep} />
    </>
  );
}
