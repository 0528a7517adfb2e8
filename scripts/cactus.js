/**
 * Draws a cactus plot: `node scripts/cactus.js RESULTS.tsv > plot.svg`. After the columns `file`
 * and `property`, each tool has two: its verdict, headed by its name, and its seconds.
 */
import { readFileSync } from "node:fs";
import { scaleLinear } from "d3-scale";
import { line } from "d3-shape";

const COLOURS = ["#4f46e5", "#d97706", "#0e7490", "#be123c"];
const [WIDTH, HEIGHT, MARGIN] = [640, 360, 48];

const table = readFileSync(process.argv[2] ?? 0, "utf8").split("\n");
const [header = [], ...rows] = table.map((row) => row.split("\t")).filter((row) => row.length > 3);
const tools = header.flatMap((name, column) => {
  if (column < 2 || column % 2 === 1) return [];
  const solved = rows.filter((row) => /^(un)?safe/.test(row[column] ?? ""));
  const seconds = solved.map((row) => Number(row[column + 1])).sort((one, other) => one - other);
  return [{ name: name.replace(/[^\w -]/g, ""), seconds }];
});

const longest = Math.max(...tools.flatMap(({ seconds }) => seconds));
const x = scaleLinear([0, rows.length], [MARGIN, WIDTH - MARGIN / 2]);
const y = scaleLinear([0, longest], [HEIGHT - MARGIN, MARGIN / 2]).nice();
const path = line(
  (/** @type {number} */ _, index) => x(index + 1),
  (seconds) => y(seconds),
).digits(1);

const parts = [
  `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
  ...y
    .ticks(5)
    .flatMap((tick) => [
      `<path d="M${MARGIN} ${y(tick)}H${WIDTH - MARGIN / 2}" stroke="#ddd"/>`,
      `<text x="${MARGIN - 8}" y="${y(tick) + 4}" text-anchor="end">${tick} s</text>`,
    ]),
  ...x
    .ticks(8)
    .map((tick) => `<text x="${x(tick)}" y="${y(0) + 18}" text-anchor="middle">${tick}</text>`),
  `<text x="${WIDTH / 2}" y="${HEIGHT - 8}" text-anchor="middle">Models solved, each within the time on the left</text>`,
  ...tools.flatMap(({ name, seconds }, index) => [
    `<path d="${path(seconds)}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`,
    `<text x="${MARGIN + 12}" y="${MARGIN + 18 * index}" fill="${COLOURS[index]}">${name}: ${seconds.length}</text>`,
  ]),
];
console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">
${parts.join("\n")}
</svg>`);
