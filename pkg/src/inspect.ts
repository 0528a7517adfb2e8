import { applyMap } from "./design/index.js";
import type { Inspection, InspectOptions, ModelSource } from "./options.js";
import { Call, readQueue } from "./runtime/call.js";
import { ask } from "./runtime/link.js";
import { snapshotModel } from "./source.js";
import { inspectRules, validate } from "./validate.js";

/** Lists a model's signals and properties, without solving. */
export async function inspect(
  model: ModelSource,
  options: InspectOptions = {},
): Promise<Inspection> {
  const settings = validate(options, inspectRules);
  const read = snapshotModel(model);
  return Call.run(readQueue, settings, async (call) => {
    const link = await (await call.connect()).open(await read());
    const description = await ask(link, { type: "describe" });
    const { signals, properties, design, warnings } = applyMap(description, settings.map);
    const { gates, words } = description;
    const inspection: Inspection = {
      signals,
      properties,
      gates,
      warnings,
      ...(design && { design }),
      ...(words && { words }),
    };
    if (settings.circuit) {
      const [latches, rows] = await ask(link, { type: "structure" });
      inspection.circuit = { latches, gates: rows };
    }
    return inspection;
  });
}
