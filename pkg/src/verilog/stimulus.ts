/** Says which signals are the clock, the inputs and the registers, as a `.ywa` map would. */
import type { Design, DesignBit, Signal } from "../result.js";
import { toSymbol } from "./model/btor2.js";
import type { Translation } from "./model/translate.js";

export function describeStimulus(
  { terminals, clock }: Translation,
  signals: readonly Signal[],
): Design {
  const columns = new Map<string | undefined, number>();
  for (const [column, { name }] of signals.entries())
    if (!columns.has(name)) columns.set(name, column);
  const design: Design = { clocks: [], inputs: [], inits: [] };
  for (const { role, path, width } of terminals) {
    for (let at = 0; at < width; at++) {
      const name = path.join(".") + (width > 1 ? `[${at}]` : "");
      const input = columns.get(toSymbol(name));
      if (input === undefined) continue;
      const bit: DesignBit = { input, path: path.map((part) => `\\${part}`), offset: at };
      (role === "input" ? design.inputs : design.inits).push(bit);
      if (name === clock?.name)
        design.clocks.push({ ...bit, edge: clock.rising ? "posedge" : "negedge" });
    }
  }
  return design;
}
