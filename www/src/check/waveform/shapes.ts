/** The outline of one signal over the steps in sight. Its cost follows the window, not the trace. */
import { formatValue, type Radix, type Row } from "./values.js";

export interface Window {
  /** The pixels scrolled out of sight on the left. */
  left: number;
  width: number;
  stepWidth: number;
  rowHeight: number;
  characterWidth: number;
}

export interface Shapes {
  line: string;
  fill: string;
  /** Values that do not matter. */
  faint: string;
  /** Stretches that change too often to draw. */
  busy: string;
  labels: { x: number; text: string }[];
}

interface Stretch {
  from: number;
  to: number;
  /** Absent where several narrow stretches were merged. */
  value?: string | undefined;
  free: boolean;
}

/** In pixels. */
const NARROWEST = 3;
/** Narrower steps get hairlines and no fill, which are several times faster to paint. */
export const DENSE = 12;

function stretchesOf(bus: Row, { left, width, stepWidth }: Window): Stretch[] {
  const end = Math.min(bus.values.length, Math.ceil((left + width) / stepWidth) + 1);
  const isFree = (step: number) => bus.dontCare?.[step]?.includes("0") === false;
  const x = (step: number) => Math.round(step * stepWidth - left);
  const stretches: Stretch[] = [];
  let afterNarrow = false;
  for (let step = Math.max(0, Math.floor(left / stepWidth) - 1); step < end;) {
    const start = step;
    const value = bus.values[start];
    const free = isFree(start);
    while (step < end && bus.values[step] === value && isFree(step) === free) step++;
    const narrow = (step - start) * stepWidth < NARROWEST;
    const previous = stretches.at(-1);
    if (narrow && afterNarrow && previous)
      Object.assign(previous, { to: x(step), value: undefined });
    else stretches.push({ from: x(start), to: x(step), value, free });
    afterNarrow = narrow;
  }
  return stretches;
}

/** A clock has no values of its own: it rises at the start of each step. */
function clockStretches(steps: number, { left, width, stepWidth }: Window): Stretch[] {
  const half = stepWidth / 2;
  if (half < NARROWEST) return [{ from: -left, to: steps * stepWidth - left, free: false }];
  const first = Math.floor(left / half);
  const end = Math.min(2 * steps, Math.ceil((left + width) / half));
  return Array.from({ length: Math.max(0, end - first) }, (_, index) => ({
    from: Math.round((first + index) * half - left),
    to: Math.round((first + index + 1) * half - left),
    value: (first + index) % 2 === 0 ? "1" : "0",
    free: false,
  }));
}

export function shapesOf(bus: Row, window: Window, radix: Radix): Shapes {
  const shapes: Shapes = { line: "", fill: "", faint: "", busy: "", labels: [] };
  const top = Math.round(window.rowHeight * 0.18);
  const bottom = window.rowHeight - top;
  const middle = window.rowHeight / 2;
  const stretches =
    bus.kind === "clock" ? clockStretches(bus.values.length, window) : stretchesOf(bus, window);

  let level: number | undefined;
  let previousStroke: string | undefined;
  for (const { from, to, value, free } of stretches) {
    const box = `M${from} ${top}H${to}V${bottom}H${from}z`;
    const stroke = free ? "faint" : "line";
    const filled = !free && to - from >= DENSE;
    if (value === undefined) {
      shapes.busy += box;
      level = undefined;
    } else if (bus.width === 1 && !bus.labels) {
      const y = value === "1" ? top : bottom;
      const joined = level !== undefined && stroke === previousStroke;
      shapes[stroke] += `${joined ? "" : `M${from} ${level ?? y}`}V${y}H${to}`;
      previousStroke = stroke;
      if (value === "1" && filled) shapes.fill += box;
      level = y;
    } else {
      const slant = Math.min(4, (to - from) / 2);
      const outline = `M${from} ${middle}L${from + slant} ${top}H${to - slant}L${to} ${middle}L${to - slant} ${bottom}H${from + slant}z`;
      shapes[stroke] += outline;
      if (filled) shapes.fill += outline;
      const [start, end] = [Math.max(0, from), Math.min(window.width, to)];
      const room = Math.floor((end - start - 2 * slant) / window.characterWidth);
      if (room < 1) continue;
      const text = formatValue(bus, value, radix);
      const fitted = text.length > room ? `${text.slice(0, room - 1)}…` : text;
      shapes.labels.push({ x: (start + end) / 2, text: fitted });
    }
  }
  return shapes;
}
