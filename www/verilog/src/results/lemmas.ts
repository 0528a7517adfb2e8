/** A proof's clauses in the words of the source. The model counts each word's bits from 0. */
import { formatClause, type SafeProperty } from "kstep";
import type { Outline, Variable } from "kstep/verilog";

/** A variable, or a field of a struct. */
type Shape = Pick<Variable, "left" | "right" | "labels" | "fields">;

/** Some bits of a word, under the name that the source has for them. */
interface Slice {
  text: string;
  width: number;
  labels?: Shape["labels"];
}

const widthOf = ({ left, right }: Shape) => Math.abs(left - right) + 1;

function sliceOf(name: string, shape: Shape, high: number, low: number): Slice {
  const width = high - low + 1;
  if (width === widthOf(shape)) return { text: name, width, labels: shape.labels };
  const field = shape.fields?.find(
    (each) => each.offset <= low && high < each.offset + widthOf(each),
  );
  if (field)
    return sliceOf(`${name}.${field.name}`, field, high - field.offset, low - field.offset);
  const index = (bit: number) => (shape.left < shape.right ? shape.right - bit : shape.right + bit);
  return { text: `${name}[${width > 1 ? `${index(high)}:` : ""}${index(low)}]`, width };
}

function slicer({ variables, words = [] }: Outline): (operand: string) => Slice | undefined {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const memories = new Set(
    words.flatMap(({ name, indexWidth }) => (indexWidth === undefined ? [] : name)),
  );
  /** The variable of a memory describes each of its words. */
  const shapeOf = (name: string) => {
    const [, memory = "", index = ""] = /^(.*)\[([^[\]]+)\]$/.exec(name) ?? [];
    const isCell = memories.has(memory) && (/^\d+$/.test(index) || byName.has(index));
    if (isCell || memories.has(name)) return isCell ? byName.get(memory) : undefined;
    return byName.get(name);
  };
  return (operand) => {
    const whole = shapeOf(operand);
    if (whole) return sliceOf(operand, whole, widthOf(whole) - 1, 0);
    const [, name = "", high, low = high] = /^(.*)\[(\d+)(?::(\d+))?\]$/.exec(operand) ?? [];
    const shape = shapeOf(name);
    return shape && sliceOf(name, shape, Number(high), Number(low));
  };
}

const TERM = /^(!?)(\S+)(?: ([!=]=) (\S+))?$/;

/** Gives nothing for a term about a signal that the source does not have. */
function translator(outline: Outline, spellNumber: (value: bigint, slice: Slice) => string) {
  const slice = slicer(outline);
  return (term: string): string | undefined => {
    const [, negation = "", first = "", relation, second = ""] = TERM.exec(term) ?? [];
    const left = slice(first);
    if (!left || relation === undefined) return left && negation + left.text;
    const right = /^\d/.test(second) ? spellNumber(BigInt(second), left) : slice(second)?.text;
    return right && `${left.text} ${relation} ${right}`;
  };
}

/** Wider values are hexadecimal. */
const MAX_DECIMAL_BITS = 16;

const sized = (value: bigint, { width }: Slice) =>
  width > MAX_DECIMAL_BITS ? `${width}'h${value.toString(16)}` : `${width}'d${value}`;

/** For reading: enums have the names of their members. */
export function speller(outline: Outline): (term: string) => string {
  const translate = translator(
    outline,
    (value, slice) =>
      slice.labels?.[value.toString(2).padStart(slice.width, "0")] ?? sized(value, slice),
  );
  return (term) => translate(term) ?? term;
}

/**
 * Statements for the top module. Each clause holds in every reachable state by itself, so those
 * that cannot be written are left out. Gives nothing if none can.
 */
export function toAssertions(outline: Outline, property: SafeProperty): string | undefined {
  const result = { ...outline, properties: [property] };
  const { clauses, gates = [], exceptInitial } = property.proof;
  const translate = translator(outline, sized);
  const operandsOf = new Map(gates.map(([own, ...operands]) => [`g${own >> 1}`, operands]));
  const wires = new Map<string, string | undefined>();

  function write(term: string): string | undefined {
    const gate = term.replace(/^!/, "");
    const operands = operandsOf.get(gate);
    if (!operands) return translate(term);
    if (!wires.has(gate))
      wires.set(
        gate,
        join(
          operands.map((each) => formatClause(result, [each])),
          "&&",
        ),
      );
    return wires.get(gate) && term.replace(gate, `kstep_${gate}`);
  }
  function join(terms: string[], operator: string): string | undefined {
    const written = terms.map(write);
    return written.includes(undefined) ? undefined : written.join(` ${operator} `);
  }

  const lemmas = clauses.flatMap(
    (clause) => join(formatClause(result, clause).split(" | "), "||") ?? [],
  );
  if (lemmas.length === 0) return undefined;
  const missing = clauses.length - lemmas.length;
  return [
    `// An invariant of ${outline.top}, proved under its assumptions.`,
    ...(missing > 0
      ? [`// Left out: ${missing} of its clauses, which read what the source cannot name.`]
      : []),
    ...[...wires].flatMap(([gate, value]) => (value ? `wire kstep_${gate} = ${value};` : [])),
    `always @* ${exceptInitial ? "if (!$initstate) " : ""}begin`,
    ...lemmas.map((lemma) => `  assert (${lemma});`),
    "end",
    "",
  ].join("\n");
}
