/** `--json`, written piece by piece. */
import { once } from "node:events";
import type { PropertyResult, Result } from "../result.js";
import { packResult } from "../shared/pack.js";
import { partsOf } from "../shared/proofs.js";
import { lengthOf, widthsOf } from "../shared/traces.js";
import type { ProjectResult } from "../verilog/project/types.js";
import { eraseLiveLine, printable, printDiagnostic } from "./terminal.js";

/** No JavaScript string can hold more, so no such program could parse the full form. */
const MAX_FULL_BYTES = 2 ** 29;
const PIECE_BYTES = 2 ** 16;

export async function printJson(value: Result | ProjectResult, packed: boolean): Promise<void> {
  const results = "tasks" in value ? value.tasks.flatMap(({ result }) => result ?? []) : [value];
  const size = () => results.reduce((total, result) => total + fullSize(result), 0);
  const isTooLarge = !packed && size() > MAX_FULL_BYTES;
  if (isTooLarge) printDiagnostic("the result is too large to write in full, so it is packed");
  const form = (result: Result) => (packed || isTooLarge ? packResult(result) : result);
  const all =
    "tasks" in value
      ? pieces(
          {
            tasks: value.tasks.map((task) => ({
              ...task,
              result: task.result && form(task.result),
            })),
          },
          7,
        )
      : pieces(form(value), 4);
  eraseLiveLine();
  let text = "";
  for (const piece of all) {
    text += piece;
    if (text.length < PIECE_BYTES) continue;
    // A reader that has left gives an error in place of "drain".
    if (!process.stdout.write(printable(text))) await once(process.stdout, "drain").catch(() => []);
    if (process.stdout.destroyed) return;
    text = "";
  }
  process.stdout.write(`${printable(text)}\n`);
}

/** Splits lists and objects down to `depth` levels. */
function* pieces(value: unknown, depth: number): Generator<string> {
  const isList = Array.isArray(value);
  if (
    typeof value !== "object" ||
    value === null ||
    (depth <= 0 && !(isList && typeof value[0] === "string"))
  ) {
    yield JSON.stringify(value);
    return;
  }
  yield isList ? "[" : "{";
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  for (const [at, [key, item]] of entries.entries()) {
    yield (at > 0 ? "," : "") + (isList ? "" : `${JSON.stringify(key)}:`);
    yield* pieces(item, key === "signals" ? 1 : depth - 1);
  }
  yield isList ? "]" : "}";
}

/** At least. */
function fullSize({ signals, properties }: Result): number {
  const { columns, inputs } = widthsOf(signals);
  const sizes = new Map<object, number>();
  const sizeOf = (property: PropertyResult): number => {
    if (property.verdict !== "safe") {
      const trace = property.verdict === "unsafe" ? property.trace : property.inductionPath;
      return trace ? lengthOf(trace) * (columns + inputs) : 0;
    }
    const measure = () =>
      partsOf([property]).reduce(
        (total, part) =>
          total + 4 * part.clauses.length + 2 * part.properties.length + 8 * part.gates.length,
        0,
      );
    const size = sizes.get(property.proof) ?? measure();
    sizes.set(property.proof, size);
    return size;
  };
  return properties.reduce((total, property) => total + sizeOf(property), 0);
}
