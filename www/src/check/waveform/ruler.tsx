import { ticks } from "d3-array";
import { clamp } from "../../common/format.js";
import type { Window } from "./shapes.js";

interface RulerProps {
  window: Window;
  steps: number;
  cursor: number;
  marked: number | undefined;
  /** Where the failing attempt of a concurrent assertion began. */
  startStep: number | undefined;
  loopStart: number | undefined;
  height: number;
}

/** The step numbers, the grid, and the marks on the failing step or the loop, and under the cursor. */
export function Ruler({ window, steps, cursor, marked, startStep, loopStart, height }: RulerProps) {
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
      {startStep !== undefined && (
        <rect
          class="attempt-span"
          x={x(startStep)}
          width={((marked ?? steps - 1) - startStep + 1) * stepWidth}
          height={height}
        />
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
      {startStep !== undefined && startStep !== marked && marker(startStep, "attempt")}
      {marked !== undefined && marker(marked, "failure")}
      {cursor !== marked && marker(cursor, "cursor")}
    </g>
  );
}
