/** Yosys's own AIGER and maps, for the gallery and for the tests of what reads them. */
import { readFileSync } from "node:fs";

/** Gives a function from Verilog to AIGER. */
export async function loadSynthesizer() {
  const { runYosys } = await import("@yowasp/yosys");
  const script = readFileSync(new URL("aiger.ys", import.meta.url), "utf8");

  /** @param {string} source */
  return async (source) => {
    const sources = { "design.sv": source, "design.ys": script };
    const files =
      /** @type {Record<`${"design" | "covers"}.${"aig" | "aim" | "ywa"}`, Uint8Array>} */ (
        await runYosys(["-q", "-q", "design.ys"], sources, {
          decodeASCII: false,
          fetchProgress: () => undefined,
        })
      );
    /** @param {"design" | "covers"} stem */
    const outputs = (stem) => ({
      model: files[`${stem}.aig`],
      aim: files[`${stem}.aim`],
      ywa: files[`${stem}.ywa`],
    });
    return { ...outputs("design"), covers: outputs("covers") };
  };
}
