/** From files to a model: Yosys elaborates, and its netlist is translated as it stands. */
import type { Command } from "@yowasp/yosys";
import { messageOf } from "../../message.js";
import { DesignError } from "../design-error.js";
import { translate } from "../model/translate.js";
import { flatten } from "../netlist/flatten.js";
import { parseRtlil } from "../netlist/rtlil.js";
import { readSources, type Sources } from "../source/files.js";
import { findStatements, matchSpans, type Span, type Written } from "../source/statements.js";
import { nameOf, type Token } from "../source/tokens.js";
import { chooseTop } from "../source/top.js";
import type { SourceLine, VerilogWarning } from "../types.js";
import { commandsFor, treeFor, WRAPPER } from "./job.js";
import { errorIn, spanIn, warningsIn } from "./messages.js";
import type { Elaboration, Order } from "./protocol.js";

export async function elaborate(yosys: Command, order: Order): Promise<Elaboration> {
  const sources = readSources(order.files, order.includes);
  const written = findStatements(sources.all);
  const top = order.top ?? chooseTop(sources.all, written);

  let { rtlil, log } = await run(yosys, order, sources, top, []);
  // Yosys refuses a label that a loop repeats. We know the labels, so it can do without.
  if (log.includes("a cell with the same name")) {
    const labels = written.flatMap(({ label }) => label ?? []);
    ({ rtlil, log } = await run(yosys, order, sources, top, labels));
  }
  if (rtlil === undefined) throw errorIn(log, sources.all, top);

  const spans = new Map<string, Span | undefined>();
  const locate = (src = "") => {
    if (!spans.has(src)) spans.set(src, spanIn(src, sources.all));
    return spans.get(src);
  };
  const netlist = flatten(parseRtlil(rtlil), `\\${WRAPPER}`, locate, loopCounters(sources));
  const checks = netlist.cells.filter(({ type }) => type === "$check");
  const matches = matchSpans(written, new Set(checks.flatMap(({ span }) => span ?? [])));
  for (const check of checks) {
    const statement = check.span && matches.get(check.span);
    if (check.span && statement) check.span = { ...check.span, ...lineOf(statement) };
    if (statement?.label) check.label ??= nameOf(statement.label[0]);
  }
  const kept = new Set(matches.values());
  const left = written.filter((statement) => !kept.has(statement));
  const skipped = [...new Map(left.map((each) => [each.token, lineOf(each)])).values()];

  const { warnings, ...translation } = translate(netlist);
  return {
    ...translation,
    top,
    skipped,
    warnings: [...warningsIn(log, sources.all), ...warnings, ...warnOfSkipped(skipped, top)],
  };
}

async function run(yosys: Command, order: Order, sources: Sources, top: string, omitted: Token[]) {
  const [output, log] = [collector(), collector()];
  const streams = { stdout: output.write, stderr: log.write, decodeASCII: false };
  try {
    const tree = treeFor(order, sources, top, new Set(omitted));
    await yosys(["-q", "-p", commandsFor(sources)], tree, streams);
    return { rtlil: output.text(), log: log.text() };
  } catch (error) {
    if (log.text().includes("ERROR: ")) return { rtlil: undefined, log: log.text() };
    throw new DesignError(`Yosys crashed on this design: ${messageOf(error)}`);
  }
}

function collector() {
  const decoder = new TextDecoder();
  let text = "";
  return {
    write: (bytes: Uint8Array | null) =>
      void (text += bytes ? decoder.decode(bytes, { stream: true }) : ""),
    text: () => text,
  };
}

function loopCounters({ all }: Sources): Set<string> {
  const isCounter = (_: Token, at: number, tokens: Token[]) =>
    tokens[at - 2]?.text === "for" && tokens[at + 1]?.text === "=";
  return new Set(all.flatMap(({ tokens }) => tokens.filter(isCounter).map(nameOf)));
}

function lineOf({ file, token, label }: Written): SourceLine {
  return { file: file.name, line: (label?.[0] ?? token).line };
}

function warnOfSkipped(skipped: SourceLine[], top: string): VerilogWarning[] {
  return [...new Set(skipped.map(({ file }) => file))].map((file) => {
    const lines = [
      ...new Set(skipped.filter((each) => each.file === file).map(({ line }) => line)),
    ];
    const subject = lines.length > 1 ? "properties on lines" : "property on line";
    return {
      code: "not-checked",
      message:
        `not checked: the ${subject} ${lines.join(", ")}, which an \`ifdef, a constant condition ` +
        `or an unused module keeps out of ${top}`,
      source: { file, line: lines[0] ?? 1 },
    };
  });
}
