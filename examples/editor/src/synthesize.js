/** Verilog to AIGER, with the maps and the source lines of the assertions. */
import { Exit, runYosys } from "@yowasp/yosys";
import script from "./design.ys?raw";

/**
 * Gives `{ model, map, assertions }`, with the name and line of each assertion in the model's
 * order, or `{ error, line }` for a design that Yosys rejects.
 * @param {string} source
 */
export async function synthesize(source) {
  let log = "";
  const collect = (bytes) => (log += bytes ? new TextDecoder().decode(bytes) : "");
  try {
    const files = await runYosys(
      ["-q", "design.ys"],
      { "design.sv": source, "design.ys": script },
      { stdout: collect, stderr: collect, decodeASCII: false },
    );
    return {
      model: files["design.aig"],
      map: [files["design.aim"], files["design.ywa"]],
      assertions: locateAssertions(parse(files["design.ywa"]), parse(files["assertions.json"])),
    };
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    const message = log.split("\n").find((line) => line.includes("ERROR")) ?? error.message;
    return { error: message.replace(/.*ERROR: /, ""), line: lineIn(message) };
  }
}

function parse(bytes) {
  return JSON.parse(new TextDecoder().decode(bytes));
}

function lineIn(text) {
  return Number(/design\.sv:(\d+)/.exec(text)?.[1]) || undefined;
}

/** No map holds source lines. The cells do, and the map lists the cells' paths. */
function locateAssertions({ asserts }, { modules }) {
  const cells = new Map(Object.values(modules).flatMap(({ cells }) => Object.entries(cells)));
  return asserts.map((path) => {
    const parts = path.map((part) => part.replace(/^\\/, ""));
    const name = parts.join(".");
    // Flattening may put the places of the enclosing instances before the assertion's own.
    const place = cells.get(name)?.attributes.src?.split("|").at(-1);
    return { label: parts.includes("_witness_") ? "assert" : name, line: lineIn(place ?? "") };
  });
}
