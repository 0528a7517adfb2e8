/** `npm start`: builds everything, and serves the page. */
import { join } from "node:path";
import { root } from "./programs.js";
import { serve } from "./serve.js";
import { withSetup } from "./setup.js";

const DEFAULT_PORT = 8080;

await withSetup(async () => {
  const { build } = await import("./stages.js");
  await build();
  const folder = join(root, "www", "dist");
  const chosen = process.env.PORT;
  // Where the usual port is taken, any other will do.
  const { url } = await (chosen
    ? serve(folder, { port: Number(chosen) })
    : serve(folder, { port: DEFAULT_PORT }).catch(() => serve(folder)));
  console.log(`kstep is at ${url}`);
});
