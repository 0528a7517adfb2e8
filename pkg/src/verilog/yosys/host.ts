/** Keeps one worker with Yosys loaded, and gives it orders in turn. */
import { spawn } from "kstep:yosys-thread";
import { KstepError } from "../../error.js";
import type { Elaboration, Order, Report } from "./protocol.js";
import type { YosysThread } from "./thread.js";

/**
 * Yosys can be stopped only by ending its worker, and then has to load again. An editor aborts at
 * each key, so a run gets this long to end by itself.
 */
const GRACE_MS = 1500;

interface Host {
  thread: YosysThread;
  url: string | undefined;
  isLoaded: boolean;
  onReport: (report: Report) => void;
}

export interface Request {
  url: string | undefined;
  signal: AbortSignal;
  onPhase(phase: "loading" | "synthesizing"): void;
}

let current: Host | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

export function askYosys(order: Order, request: Request): Promise<Elaboration> {
  const { signal } = request;
  return new Promise<Elaboration>((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason as Error), { once: true });
    const turn = lastTurn.then(() => {
      signal.throwIfAborted();
      return serve(order, request);
    });
    lastTurn = turn.then(resolve, reject);
  });
}

function hostAt(url: string | undefined): Host {
  if (current && current.url === url) return current;
  dismiss();
  try {
    const thread = spawn(url, (report) => host.onReport(report));
    const host: Host = { thread, url, isLoaded: false, onReport: () => undefined };
    return (current = host);
  } catch (cause) {
    const message = `The worker that runs Yosys could not be started: ${String(cause)}`;
    throw new KstepError("load-failed", message, { cause });
  }
}

function dismiss(): void {
  current?.thread.terminate();
  current = undefined;
}

function serve(order: Order, request: Request): Promise<Elaboration> {
  const { signal } = request;
  const host = hostAt(request.url);
  return new Promise((resolve, reject) => {
    let grace: ReturnType<typeof setTimeout> | undefined;
    const finish = () => {
      clearTimeout(grace);
      signal.removeEventListener("abort", giveUp);
      // With no order in hand, only its end can be reported.
      host.onReport = () => {
        if (current === host) dismiss();
      };
      host.thread.keepAlive(false);
    };
    const giveUp = () => {
      // A download is of use to the next order too.
      if (!host.isLoaded) return;
      grace = setTimeout(() => {
        finish();
        dismiss();
        reject(signal.reason as Error);
      }, GRACE_MS);
    };
    signal.addEventListener("abort", giveUp);
    host.onReport = (report) => {
      if (report.type === "loaded") {
        host.isLoaded = true;
        if (!signal.aborted) request.onPhase("synthesizing");
        else if (grace === undefined) giveUp();
        return;
      }
      finish();
      if (report.type === "done") resolve(report.design);
      else {
        const { code, message, source, diagnostics } = report;
        if (code === "load-failed" || code === "internal") dismiss();
        reject(new KstepError(code, message, { ...source, diagnostics }));
      }
    };
    host.thread.keepAlive(true);
    host.thread.post(order);
    if (!host.isLoaded) request.onPhase("loading");
  });
}
