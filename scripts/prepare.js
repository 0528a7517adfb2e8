/** What `npm install` and `npm pack` run: the build, without the page. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "./programs.js";
import { withSetup } from "./setup.js";

// npm 10 runs this even under --ignore-scripts, and would rebuild the package under running tests.
const isUnwanted = process.env.npm_config_ignore_scripts === "true";

if (!(isUnwanted && existsSync(join(root, "pkg", "dist")))) {
  await withSetup(
    async () => {
      const { build } = await import("./stages.js");
      await build({ page: false });
    },
    { onAnyNode: true },
  );
}
