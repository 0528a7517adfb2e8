/** From files to a model: the source pass, slang, the elaborator and the translation. */
import { DesignError } from "../design-error.js";
import type { Design } from "../elaborate/design.js";
import { elaborate } from "../elaborate/elaborate.js";
import { translate } from "../model/translate.js";
import type { Member } from "../slang/ast.js";
import { compile, type RunYosys } from "../slang/compile.js";
import { Library } from "../source/files.js";
import { readSource, type Reading, type ReadSource } from "../source/read.js";
import type { SourcePlace, VerilogWarning } from "../types.js";
import type { Elaboration, Order } from "./protocol.js";

/**
 * Takes the first of the readings that works, and says why it is not an earlier one. If none works,
 * the fault is that of the first that slang took, since the others are often not meant to be read.
 */
export async function readDesign(run: RunYosys, order: Order): Promise<Elaboration> {
  const library = new Library(order.files, order.includes);
  const faults: { error: DesignError; isCompiled: boolean; isForYosys: boolean }[] = [];
  for (const attempt of readings(library, order)) {
    let [isCompiled, isForYosys] = [false, false];
    try {
      const source = attempt();
      isForYosys = source.reading.definesYosys;
      const tree = await compile(run, source, order.parameters);
      isCompiled = true;
      const design = build(tree, source, order);
      // Text for Yosys that is no SystemVerilog is not missed, as no simulator reads it either.
      const loss = faults.find((each) => each.isCompiled || !each.isForYosys || isForYosys);
      if (loss) design.warnings.push(warnOfFallback(loss.error));
      return design;
    } catch (error) {
      if (!(error instanceof DesignError) || error.code !== "bad-design") throw error;
      faults.push({ error, isCompiled, isForYosys });
    }
  }
  throw (
    (faults.find(({ isCompiled }) => isCompiled) ?? faults[0])?.error ??
    new DesignError("There is no module.")
  );
}

function warnOfFallback({ message, source }: DesignError): VerilogWarning {
  const text = `code that depends on translate_off or on YOSYS is left out, as it is refused: ${message}`;
  return { code: "not-read", message: text, ...(source && { source }) };
}

/**
 * Designs hide from Yosys what it cannot read, their concurrent assertions above all. So `YOSYS`
 * is defined only if the design has as many properties with it. What stands under `translate_off`
 * is part of the design for a simulator, but is left out if it cannot be modelled and has no property.
 */
function readings(library: Library, order: Order): (() => ReadSource)[] {
  const read = (reading: Reading) => readSource(library, order, reading);
  const variants = (definesYosys: boolean) => {
    try {
      const source = read({ definesYosys, readsAllRegions: true });
      const trimmed = () => read({ definesYosys, readsAllRegions: false });
      return {
        count: source.marks.filter(({ property }) => property).length,
        testsYosys: source.dependsOn.definesYosys,
        attempts: [() => source, ...(source.dependsOn.readsAllRegions ? [trimmed] : [])],
      };
    } catch {
      return {
        count: -1,
        testsYosys: true,
        attempts: [() => read({ definesYosys, readsAllRegions: false })],
      };
    }
  };
  const usual = variants(true);
  if (!usual.testsYosys || order.reads) return usual.attempts;
  const other = variants(false);
  return (other.count > usual.count ? [other, usual] : [usual, other]).flatMap(
    ({ attempts }) => attempts,
  );
}

function build(tree: Member, source: ReadSource, order: Order): Elaboration {
  const { design, undriven, reset } = elaborate(
    tree,
    source,
    order.parameters.map(([name]) => name),
  );
  const { warnings, ...translation } = translate(design.logic, {
    undriven,
    clocking: order.clocking,
    reset:
      reset === undefined
        ? undefined
        : {
            bit: reset,
            text: order.reset ?? "",
            source: source.placeOfName(source.top, source.top),
          },
  });
  const { switchedOff, others } = uncheckedIn(design);
  return {
    ...translation,
    top: source.top,
    skipped: inOrder([...switchedOff, ...others]),
    switchedOff: inOrder(switchedOff),
    warnings: [
      ...source.warnings,
      ...design.warnings.values(),
      ...warnings,
      ...warnOfSkipped(inOrder(others), source.top),
    ],
  };
}

function uncheckedIn({ source, checked, unreachable }: Design) {
  const [switchedOff, others]: [SourcePlace[], SourcePlace[]] = [[], [...source.hidden]];
  for (const mark of source.marks) {
    if (mark.property === undefined || checked.has(mark)) continue;
    (mark.property.runsAlways && !unreachable.has(mark) ? switchedOff : others).push(mark.source);
  }
  return { switchedOff, others };
}

/** Each place once. */
function inOrder(places: SourcePlace[]): SourcePlace[] {
  const distinct = new Map(
    places.map((place) => [`${place.line} ${place.column} ${place.file}`, place]),
  );
  return [...distinct.values()].sort(
    (a, b) => a.file.localeCompare(b.file, "en") || a.line - b.line || a.column - b.column,
  );
}

function warnOfSkipped(skipped: SourcePlace[], top: string): VerilogWarning[] {
  const byFile = new Map<string, SourcePlace[]>();
  for (const place of skipped)
    if (byFile.get(place.file)?.push(place) === undefined) byFile.set(place.file, [place]);
  return [...byFile.values()].map((places) => {
    const lines = [...new Set(places.map(({ line }) => line))];
    const subject = lines.length > 1 ? "properties on lines" : "property on line";
    return {
      code: "not-checked",
      message:
        `not checked: the ${subject} ${lines.join(", ")}, which an \`ifdef, a condition that ` +
        `cannot hold or an unused module keeps out of ${top}`,
      ...(places[0] && { source: places[0] }),
    };
  });
}
