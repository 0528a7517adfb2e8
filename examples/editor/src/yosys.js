/** Hands sources to the Yosys worker, one at a time. */
const worker = new Worker(new URL("./yosys-worker.js", import.meta.url), { type: "module" });
const broken = new Promise((resolve) => {
  worker.onerror = () => resolve({ error: "Yosys could not be loaded." });
});
let previous = Promise.resolve();

/**
 * Yosys cannot be interrupted, but a source that is outdated when its turn comes is skipped.
 * @param {string} source
 * @param {AbortSignal} signal
 */
export async function synthesizeInWorker(source, signal) {
  previous = previous.then(() => {
    if (signal.aborted) return undefined;
    worker.postMessage(source);
    const reply = new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    return Promise.race([reply, broken]);
  });
  const design = await previous;
  signal.throwIfAborted();
  return design;
}
