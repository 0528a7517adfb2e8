import type { Report } from "./protocol.js";
import type { Spawn } from "./thread.js";

export const spawn: Spawn = (url, onReport) => {
  // Bundlers know a worker by exactly this form.
  const worker =
    url === undefined
      ? new Worker(new URL("./yosys-worker.js", import.meta.url), { type: "module" })
      : new Worker(url);
  worker.onmessage = ({ data }: MessageEvent<Report>) => onReport(data);
  worker.onerror = (event) => {
    event.preventDefault();
    const cause = event.message || "the browser refused its script, or could not fetch it";
    const message = `The worker that runs Yosys failed: ${cause}`;
    onReport({ type: "failed", code: "load-failed", message });
  };
  return {
    post: (order) => worker.postMessage(order),
    terminate: () => worker.terminate(),
    keepAlive: () => undefined,
  };
};
