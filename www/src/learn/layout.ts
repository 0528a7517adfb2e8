/** Where each state is drawn. It is worked out once, so that nothing moves during a lesson. */
import { extent, least, mean, range, sum } from "d3-array";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Point } from "./space.js";

export interface Place {
  x: number;
  y: number;
}

export interface Layout {
  /** By the state's id. */
  places: Place[];
  width: number;
  height: number;
}

type Edge = [from: number, to: number];

export const RADIUS = 22;
/** Room for loops, entry arrows and labels. */
const MARGIN = 2.9 * RADIUS;
/** Up to so many states have room for more than their label, and are worth several attempts. */
export const FEW = 16;

function settle(points: readonly Point[], edges: Edge[], attempt: number): Place[] {
  const roomy = points.length <= FEW;
  const nodes = points.map(({ id, reachable }) => {
    const angle = (id + 1) ** 2 * (attempt + 1);
    const side = reachable ? -1 : 1;
    return { side, x: 150 * (side + Math.cos(angle)), y: 150 * Math.sin(angle) };
  });
  const links = edges.map(([source, target]) => ({ source, target }));
  type Node = (typeof nodes)[number];
  forceSimulation(nodes)
    .force("link", forceLink(links).distance((roomy ? 4 : 3) * RADIUS))
    .force("charge", forceManyBody().strength(roomy ? -480 : -110))
    .force("collide", forceCollide((roomy ? 2.1 : 1.45) * RADIUS).iterations(3))
    // The reachable states gather on the left.
    .force("x", forceX<Node>(({ side }) => 110 * side).strength(0.06))
    .force("y", forceY().strength(roomy ? 0.16 : 0.11))
    .stop()
    .tick(300);
  return nodes;
}

/** Crossings, and worse, arrows that pass through a state. Size breaks ties. */
function clutter(places: Place[], edges: Edge[]): number {
  const lines = edges.map((edge) => edge.map((id) => places[id]) as [Place, Place]);
  const turn = (a: Place, b: Place, c: Place) =>
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const distance = (a: Place, b: Place) => Math.hypot(a.x - b.x, a.y - b.y);
  const faults = sum(lines, ([a, b]) => {
    const crossed = lines.filter(
      ([c, d]) => turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0,
    );
    const pierced = places.filter(
      (c) =>
        Math.max(distance(a, c), distance(b, c)) < distance(a, b) &&
        Math.abs(turn(a, b, c)) < 1.3 * RADIUS * distance(a, b),
    );
    return crossed.length + 6 * pierced.length;
  });
  return faults + (mean(places, ({ y }) => Math.abs(y)) ?? 0) / 1000;
}

export function layOut(points: readonly Point[]): Layout {
  const edges = points.flatMap(({ id, successors }) =>
    [...successors].flatMap((other): Edge[] => (other === id ? [] : [[id, other]])),
  );
  const attempts = range(points.length <= FEW ? 12 : 1).map((attempt) =>
    settle(points, edges, attempt),
  );
  const best =
    (attempts.length > 1 ? least(attempts, (places) => clutter(places, edges)) : attempts[0]) ?? [];
  const [left = 0, right = 0] = extent(best, ({ x }) => x);
  const [top = 0, bottom = 0] = extent(best, ({ y }) => y);
  return {
    places: best.map(({ x, y }) => ({ x: x - left + MARGIN, y: y - top + MARGIN })),
    width: right - left + 2 * MARGIN,
    height: bottom - top + 2 * MARGIN,
  };
}
