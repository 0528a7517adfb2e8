import type { CheckOptions, ModelSource } from "./options.js";
import type { Result } from "./result.js";
import { Call, searchQueue } from "./runtime/call.js";
import { search } from "./search/search.js";
import { snapshotModel } from "./source.js";
import { checkRules, validate } from "./validate.js";

/**
 * Decides the safety properties of an AIGER or BTOR2 model. Each verdict comes with evidence that has been
 * checked on the model itself. Reaching a limit gives `"unknown"`, and is not an error.
 */
export async function check(model: ModelSource, options: CheckOptions = {}): Promise<Result> {
  const settings = validate(options, checkRules);
  const read = snapshotModel(model);
  return Call.run(searchQueue, settings, async (call) => search(call, await read(), settings));
}
