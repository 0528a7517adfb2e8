/** The two plots. They are styled by attributes, so that a downloaded copy looks the same. */
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from "d3-scale";
import { curveStepAfter, line as lineOf } from "d3-shape";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { DownloadButton } from "../common/controls.js";
import { download } from "../common/files.js";
import { clamp, formatSeconds } from "../common/format.js";
import { useViewport } from "../common/viewport.js";
import type { Line } from "./board.js";
import { isSolved, type Score } from "./score.js";

/** Each shows on both a white and a dark background. */
const COLORS = ["#6366f1", "#e8790c", "#0d9fb8", "#d946a8", "#65a30d", "#8b7d6b"];
const DASHES = ["none", "7 3", "2 3"];
const MARKS = { safe: "#16a36a", unsafe: "#e5484d", disagreement: "#c026d3" };

export const colorOf = (index: number) => COLORS[index % COLORS.length] ?? "currentColor";

const HEIGHT = 320;
const MARGIN = { top: 10, right: 26, bottom: 44, left: 66 };
/** The legend goes in the lower right, which a rising curve leaves free. */
const LEGEND_LINE = 18;
const FASTEST = 0.001;

type Scale = ScaleContinuousNumeric<number, number>;

interface Axis {
  scale: Scale;
  ticks: [value: number, label: string][];
  title: string;
}

type Range = [number, number];

/** Unsolved lines sit at `end`, in a band of their own beyond the limit. */
function timeAxis(limit: number, end: number, range: Range, title: string): Axis {
  const ticks: Axis["ticks"] = [];
  const stride = limit > 100 ? 100 : 10;
  for (let value = FASTEST; value < limit / 2.5; value *= stride) {
    ticks.push([value, value < 0.5 ? `${Math.round(value * 1000)} ms` : `${Math.round(value)} s`]);
  }
  ticks.push([limit, `${limit} s`]);
  return { scale: scaleLog([FASTEST, end], range).clamp(true), ticks, title };
}

function Axes({ x, y }: { x: Axis; y: Axis }) {
  const [left = 0, right = 0] = x.scale.range();
  const [bottom = 0, top = 0] = y.scale.range();
  const grid = [
    ...x.ticks.map(([value]) => `M${x.scale(value)} ${top}V${bottom}`),
    ...y.ticks.map(([value]) => `M${left} ${y.scale(value)}H${right}`),
  ];
  return (
    <g fill="currentColor" text-anchor="middle">
      <path d={grid.join("")} stroke="currentColor" opacity={0.13} />
      <path
        d={`M${left} ${top}V${bottom}H${right}`}
        fill="none"
        stroke="currentColor"
        opacity={0.5}
      />
      {x.ticks.map(([value, label]) => (
        <text key={value} x={x.scale(value)} y={bottom + 17}>
          {label}
        </text>
      ))}
      {y.ticks.map(([value, label]) => (
        <text key={value} x={left - 7} y={y.scale(value) + 4} text-anchor="end">
          {label}
        </text>
      ))}
      <text x={(left + right) / 2} y={bottom + 38} font-weight={600}>
        {x.title}
      </text>
      <text transform={`translate(11 ${(top + bottom) / 2}) rotate(-90)`} font-weight={600}>
        {y.title}
      </text>
    </g>
  );
}

function saveSvg(svg: SVGSVGElement, name: string): void {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copy.setAttribute("color", "#1c2030");
  copy.setAttribute("style", "background: white");
  download(name, new XMLSerializer().serializeToString(copy));
}

interface PlotProps {
  title: string;
  description: string;
  controls?: ComponentChildren;
  legend: { label: string; color: string; hollow?: boolean }[];
  draw: (horizontal: Range, vertical: Range) => ComponentChildren;
}

function Plot({ title, description, controls, legend, draw }: PlotProps) {
  const svg = useRef<SVGSVGElement>(null);
  const viewport = useViewport<HTMLDivElement>();
  // The labels keep their size against the page's text, from a phone to a projector.
  const width = Math.max(300, (viewport.width * 16) / viewport.rem);
  const save = () =>
    svg.current && saveSvg(svg.current, `${title.toLowerCase().replace(" ", "-")}.svg`);
  return (
    <section class="card plot">
      <header>
        <h2>{title}</h2>
        {controls}
        <DownloadButton label="SVG" of={title} onClick={save} />
      </header>
      <div ref={viewport.ref} class="plot-area">
        <svg
          ref={svg}
          role="img"
          aria-label={description}
          viewBox={`0 0 ${width} ${HEIGHT}`}
          font-family="Inter, system-ui, sans-serif"
          font-size={12}
        >
          {draw([MARGIN.left, width - MARGIN.right], [HEIGHT - MARGIN.bottom, MARGIN.top])}
          {legend.map(({ label, color, hollow }, index) => (
            <g
              key={label}
              transform={`translate(${0.93 * (width - MARGIN.right) - 12} ${HEIGHT - MARGIN.bottom - (legend.length - index) * LEGEND_LINE})`}
            >
              <rect
                x={-4}
                y={-4}
                width={8}
                height={8}
                rx={4}
                fill={hollow ? "none" : color}
                stroke={color}
                stroke-width={1.5}
              />
              <text x={-11} y={4.5} text-anchor="end" fill="currentColor">
                {label}
              </text>
            </g>
          ))}
        </svg>
      </div>
    </section>
  );
}

export function CactusPlot({ scores, limit }: { scores: Score[]; limit: number }) {
  const draw = (horizontal: Range, vertical: Range) => {
    const most = Math.max(4, ...scores.map((score) => score.times.length));
    const solved = scaleLinear([0, most], horizontal).nice();
    const ticks = solved.ticks(6).filter(Number.isInteger);
    const x: Axis = {
      scale: solved,
      ticks: ticks.map((count) => [count, String(count)]),
      title: "Models solved",
    };
    const y = timeAxis(limit, limit, vertical, "Time for each");
    const curve = lineOf<number>((_, index) => solved(index), y.scale).curve(curveStepAfter);
    return (
      <>
        <Axes x={x} y={y} />
        {scores.map(({ config, times }, index) => (
          <path
            key={config}
            d={curve.digits(1)([...times, ...times.slice(-1)]) ?? ""}
            fill="none"
            stroke={colorOf(index)}
            stroke-width={2.2}
            stroke-linejoin="round"
            stroke-dasharray={DASHES[Math.floor(index / COLORS.length) % DASHES.length]}
          />
        ))}
      </>
    );
  };
  return (
    <Plot
      title="Cactus plot"
      description="How many models each configuration solves in a given time for each"
      legend={scores.map(({ config }, index) => ({ label: config, color: colorOf(index) }))}
      draw={draw}
    />
  );
}

interface ScatterProps {
  lines: readonly Line[];
  across: string;
  up: string;
  limit: number;
  controls: ComponentChildren;
}

export function ScatterPlot({ lines, across, up, limit, controls }: ScatterProps) {
  const unsolved = limit * (limit / FASTEST) ** 0.07;
  const points = lines.flatMap((line) => {
    const pair = [line.cells.get(across), line.cells.get(up)].filter((row) => row !== undefined);
    const solver = pair.find((row) => isSolved(line, row, limit));
    const disagrees = line.disputed.length > 0;
    if (pair.length < 2 || (!solver && !disagrees)) return [];
    const [x = 0, y = 0] = pair.map((row) =>
      isSolved(line, row, limit) ? clamp(row.seconds, FASTEST, limit) : unsolved,
    );
    const mark = disagrees ? "disagreement" : solver?.verdict === "safe" ? "safe" : "unsafe";
    return [{ line, x, y, mark } as const];
  });
  const describe = (seconds: number) => (seconds > limit ? "unsolved" : formatSeconds(seconds));

  const draw = (horizontal: Range, vertical: Range) => {
    const x = timeAxis(limit, unsolved, horizontal, across);
    const y = timeAxis(limit, unsolved, vertical, up);
    const [[left, right], [bottom, top]] = [horizontal, vertical];
    const band = `M${left} ${top}H${right}V${bottom}H${x.scale(limit)}V${y.scale(limit)}H${left}z`;
    return (
      <>
        <path d={band} fill="currentColor" opacity={0.07} />
        <text x={right - 6} y={top + 13} text-anchor="end" fill="currentColor" opacity={0.7}>
          unsolved
        </text>
        <Axes x={x} y={y} />
        <path
          d={`M${left} ${bottom}L${x.scale(limit)} ${y.scale(limit)}`}
          stroke="currentColor"
          stroke-dasharray="4 4"
          opacity={0.5}
        />
        {points.map(({ line, mark, ...at }) => (
          <circle
            key={line.file}
            cx={x.scale(at.x).toFixed(1)}
            cy={y.scale(at.y).toFixed(1)}
            r={mark === "disagreement" ? 6 : 3.6}
            fill={mark === "unsafe" ? "none" : MARKS[mark]}
            fill-opacity={0.7}
            stroke={MARKS[mark]}
            stroke-width={mark === "unsafe" ? 1.5 : 0}
            pointer-events="all"
          >
            <title>{`${line.file}: ${describe(at.x)} and ${describe(at.y)}`}</title>
          </circle>
        ))}
      </>
    );
  };
  const legend = Object.entries(MARKS)
    .filter(([label]) => points.some(({ mark }) => mark === label))
    .map(([label, color]) => ({ label, color, hollow: label === "unsafe" }));
  return (
    <Plot
      title="Scatter plot"
      description={`The time of ${across} against the time of ${up}, a point for each model`}
      controls={controls}
      legend={legend}
      draw={draw}
    />
  );
}
