/** `--watch`: checks again whenever an input is saved. Yosys stays loaded in its thread. */
import { realpathSync, watch, type FSWatcher } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { kindOf } from "./files.js";
import type { Outcome, Surroundings } from "./session.js";
import { EXIT_STATUS } from "./summary.js";
import { printDiagnostic } from "./terminal.js";

/** An editor saves in several steps, which follow each other within this time. */
const SETTLE_MS = 20;

export async function checkOnEachSave(
  check: (surroundings: Surroundings) => Promise<Outcome>,
  stop: AbortSignal,
): Promise<number> {
  let earlier: Outcome["result"];
  while (!stop.aborted) {
    const changes = new Changes();
    const { signal, onInput } = changes;
    const outcome = await check({ stop, signal, earlier, onInput }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    earlier = outcome?.result ?? earlier;
    const woken = AbortSignal.any([signal, stop]);
    if (!woken.aborted) {
      printDiagnostic("waiting for a change");
      await new Promise((wake) => woken.addEventListener("abort", wake));
    }
    changes.close();
    if (signal.aborted) printDiagnostic(`${String(signal.reason)} has changed`);
    await sleep(SETTLE_MS);
  }
  return EXIT_STATUS.interrupted;
}

/** Folders are watched, since many editors save by putting a new file in the old one's place. */
class Changes {
  readonly #controller = new AbortController();
  /** It aborts at the first change, with the path as its reason. */
  readonly signal = this.#controller.signal;
  readonly #folders = new Map<string, { watcher: FSWatcher; names: Map<string, string> }>();

  readonly onInput = (path: string): void => {
    for (const target of new Set([resolve(path), realPathOf(path)])) {
      if (kindOf(dirname(target)) === "folder")
        this.#namesIn(dirname(target)).set(basename(target), path);
    }
  };

  close(): void {
    for (const { watcher } of this.#folders.values()) watcher.close();
  }

  #namesIn(folder: string): Map<string, string> {
    const known = this.#folders.get(folder);
    if (known) return known.names;
    const names = new Map<string, string>();
    const watcher = watch(folder, (_, name) => {
      const path = names.get(name ?? "");
      if (path !== undefined) this.#controller.abort(path);
    });
    watcher.on("error", () => this.#controller.abort(folder));
    this.#folders.set(folder, { watcher, names });
    return names;
  }
}

/** Where a link leads. */
function realPathOf(path: string): string {
  return kindOf(path) ? realpathSync(path) : resolve(path);
}
