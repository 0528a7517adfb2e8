/** Yosys's own AIGER and maps, for the gallery and for the tests of what reads them. */
import { readFileSync } from "node:fs";

/** Gives a function from Verilog to AIGER. */
export async function loadSynthesizer() {
  const { runYosys } = await import("@yowasp/yosys");
  const script = readFileSync(new URL("aiger.ys", import.meta.url), "utf8");

  /** @param {string} source */
  return async (source) => {
    const sources = { "design.sv": source, "design.ys": script };
    const files = /** @type {Record<`design.${"aig" | "aim" | "ywa"}`, Uint8Array>} */ (
      await runYosys(["-q", "-q", "design.ys"], sources, { decodeASCII: false })
    );
    return { model: files["design.aig"], aim: files["design.aim"], ywa: files["design.ywa"] };
  };
}
