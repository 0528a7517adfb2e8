/** Every state and transition of a small circuit, with the frames as shades. */
import { useMemo, useState } from "preact/hooks";
import { plural } from "../common/format.js";
import { useViewport } from "../common/viewport.js";
import { FEW, layOut, RADIUS, type Place } from "./layout.js";
import type { Marks } from "./marks.js";
import type { Point, Space } from "./space.js";

/** The states are drawn at no less than this share of their size, so that their labels can be read. */
const SMALLEST_SCALE = 0.58;
/** In pixels. With its sentence, a picture of this height fits a screen. */
const TALLEST = { wide: 360, upright: 460 };
/** Beyond so many arrows, they are drawn faintly. */
const DENSE = 200;

/** The arrow from one state to another. It bends aside if there is one back. */
function arrowPath(from: Place, to: Place, bend: boolean): string {
  const at = ({ x, y }: Place, angle: number, distance: number) =>
    `${(x + distance * Math.cos(angle)).toFixed(1)} ${(y + distance * Math.sin(angle)).toFixed(1)}`;
  if (from === to) {
    const [out, back] = [-2.05, -1.1];
    return `M${at(from, out, RADIUS)}C${at(from, out - 0.1, 2.5 * RADIUS)} ${at(to, back + 0.1, 2.5 * RADIUS)} ${at(to, back, RADIUS + 5)}`;
  }
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const aside = bend ? 0.3 : 0;
  const middle = at(from, angle + aside, Math.hypot(to.y - from.y, to.x - from.x) / 2);
  return `M${at(from, angle + aside, RADIUS)}Q${middle} ${at(to, angle + Math.PI - aside, RADIUS + 5)}`;
}

/** Earlier frames have stronger shades. */
const depthOf = (shade: number, count: number) => (count > 1 ? 1 - shade / (count - 1) : 0.45);

interface StateProps {
  point: Point;
  place: Place;
  marks: Marks;
  /** Shades this set alone. */
  only: number | undefined;
  roomy: boolean;
}

function StateShape({ point, place, marks, only, roomy }: StateProps) {
  const { id, label } = point;
  const first = marks.shadeOf[id];
  const shade = first === undefined || first > (only ?? first) ? undefined : (only ?? first);
  const frame = marks.shades[first ?? -1];
  const name = marks.named.get(id);
  const traits = [
    ...(["initial", "reachable", "bad"] as const).filter((trait) => point[trait]),
    ...(point.allowed ? [] : ["forbidden"]),
    ...(marks.cut?.includes(id) ? ["cut"] : []),
  ];
  const half = Math.ceil(label.length / 2);
  const lines = label.length > 4 ? [label.slice(0, half), label.slice(half)] : [label];
  const side = point.bad ? RADIUS - 2 : RADIUS;
  return (
    <g
      class={["state", ...traits, shade !== undefined && "shaded", name && "named"]
        .filter(Boolean)
        .join(" ")}
      style={{ "--depth": depthOf(shade ?? 0, marks.shades.length) }}
      transform={`translate(${place.x.toFixed(1)} ${place.y.toFixed(1)})`}
      data-state={label}
      data-frame={first}
    >
      <title>{[label, ...traits, frame && `first in ${frame}`].filter(Boolean).join(", ")}</title>
      {name && <circle class="halo" r={RADIUS + 8} />}
      {point.initial && <path class="entry" d={`M${-RADIUS - 2} 0l-13 -8v16z`} />}
      <rect x={-side} y={-side} width={2 * side} height={2 * side} rx={point.bad ? 7 : side} />
      {traits.includes("cut") && <path class="slash" d="M-21 21L21 -21" pathLength={1} />}
      {lines.map((line, row) => (
        <text key={row} class="bits" y={14 * (row - (lines.length - 1) / 2)}>
          {line}
        </text>
      ))}
      {roomy && marks.shades.length > 1 && (
        <text class="frame" y={RADIUS + 11}>
          {frame}
        </text>
      )}
    </g>
  );
}

function Drawing({
  space: { points },
  marks,
  only,
}: {
  space: Space;
  marks: Marks;
  only: number | undefined;
}) {
  const { ref, width: room, rem } = useViewport<HTMLDivElement>();
  const wide = useMemo(() => layOut(points), [points]);
  // On a phone the picture stands upright.
  const upright = room > 0 && room < 30 * rem && wide.width > wide.height;
  const [width, height] = upright ? [wide.height, wide.width] : [wide.width, wide.height];
  const { placeOf, pathOf, arrows } = useMemo(() => {
    const places = wide.places.map(({ x, y }) => (upright ? { x: y, y: x } : { x, y }));
    const placeOf = (id: number) => places[id] ?? { x: 0, y: 0 };
    const pathOf = (from: number, to: number) =>
      arrowPath(placeOf(from), placeOf(to), points[to]?.successors.has(from) ?? false);
    const all = points.flatMap(({ id, label, successors }) =>
      [...successors].map((to) => (
        <path key={`${id} ${to}`} d={pathOf(id, to)} data-step={`${label} ${points[to]?.label}`} />
      )),
    );
    return {
      placeOf,
      pathOf,
      arrows: <g class={`arrows ${all.length > DENSE ? "dense" : ""}`}>{all}</g>,
    };
  }, [wide, upright]);
  const count = (trait: "reachable" | "bad") => points.filter((point) => point[trait]).length;
  const inRem = (pixels: number) => `${pixels / 16}rem`;

  return (
    <div ref={ref} class="scroller drawing" tabIndex={0} role="group" aria-label="States">
      <svg
        role="img"
        aria-label={`${plural(points.length, "state")}: ${count("reachable")} reachable, ${count("bad")} bad`}
        viewBox={`0 0 ${width.toFixed(0)} ${height.toFixed(0)}`}
        style={{
          minWidth: inRem(SMALLEST_SCALE * width),
          maxWidth: inRem(
            Math.min(
              1.25 * width,
              Math.max(
                SMALLEST_SCALE * width,
                (TALLEST[upright ? "upright" : "wide"] * width) / height,
              ),
            ),
          ),
        }}
      >
        {["plain", "taken"].map((kind) => (
          <marker
            key={kind}
            id={`head-${kind}`}
            class={kind}
            viewBox="0 0 10 10"
            refX={7}
            refY={5}
            markerUnits="userSpaceOnUse"
            markerWidth={kind === "plain" ? 9 : 13}
            markerHeight={13}
            orient="auto"
          >
            <path d="M0 0L10 5L0 10z" />
          </marker>
        ))}
        {arrows}
        {points.map((point) => (
          <StateShape
            key={point.id}
            {...{ point, marks, only }}
            place={placeOf(point.id)}
            roomy={points.length <= FEW}
          />
        ))}
        <g class="arrows taken">
          {marks.arrows.map(([from, to], index) => (
            <path key={index} d={pathOf(from, to)} />
          ))}
        </g>
        {[...marks.named].map(([id, name]) => (
          <text key={id} class="name" x={placeOf(id).x + RADIUS - 3} y={placeOf(id).y - RADIUS - 2}>
            {name}
          </text>
        ))}
      </svg>
    </div>
  );
}

interface PictureProps {
  space: Space;
  marks: Marks;
  /** The latches' names, in the order of a label's digits. */
  names: string[];
}

export function Picture({ space, marks, names }: PictureProps) {
  const [wanted, setOnly] = useState<string>();
  const { shades, shadeOf, cut } = marks;
  const only = shades.includes(wanted ?? "") ? shades.indexOf(wanted ?? "") : undefined;
  return (
    <section class="card picture">
      <header>
        <h2>Every state</h2>
        <span class="muted">
          Its digits are <code>{names.join(" ") || "none"}</code>
        </span>
      </header>
      <Drawing {...{ space, marks, only }} />
      <ul class="key" aria-label="Key">
        <li class="initial">initial</li>
        <li class="reachable">reachable</li>
        <li class="bad">bad</li>
        {space.points.some(({ allowed }) => !allowed) && (
          <li class="forbidden">against the constraints</li>
        )}
        <li class="cut">
          {cut && (cut.length > 0 ? `${plural(cut.length, "state")} ` : "nothing new ")}
          {cut?.length === 0 ? "is cut away" : "just cut away"}
        </li>
      </ul>
      <div class="shades" role="group" aria-label="Shade one frame alone">
        {shades.map((name, shade) => (
          <button
            key={name}
            aria-pressed={shade === only}
            style={{ "--depth": depthOf(shade, shades.length) }}
            onClick={() => setOnly(shade === only ? undefined : name)}
          >
            {name}{" "}
            <span class="muted">
              {plural(
                shadeOf.filter((first) => first !== undefined && first <= shade).length,
                "state",
              )}
            </span>
          </button>
        ))}
        {shades.length > 1 && (
          <span class="muted">A frame holds its own shade and all stronger ones.</span>
        )}
        {shades.length === 0 && <span class="muted">Nothing is shaded yet.</span>}
      </div>
    </section>
  );
}
