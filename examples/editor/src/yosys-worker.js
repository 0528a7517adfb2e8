/** Yosys blocks the thread it runs on, so it gets one of its own. kstep brings its own workers. */
import { synthesize } from "./synthesize.js";

self.onmessage = async ({ data: source }) => {
  self.postMessage(await synthesize(source).catch((error) => ({ error: String(error) })));
};
