/** `npm run build [-- --no-wasm --no-types --no-page]` */
import { parseArgs } from "node:util";
import { withSetup } from "./setup.js";

const { values } = parseArgs({
  options: {
    "no-wasm": { type: "boolean" },
    "no-types": { type: "boolean" },
    "no-page": { type: "boolean" },
  },
});

await withSetup(async () => {
  const { build } = await import("./stages.js");
  await build({ wasm: !values["no-wasm"], types: !values["no-types"], page: !values["no-page"] });
});
