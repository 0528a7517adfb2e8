import { platform } from "kstep:platform";
import type { CheckOptions } from "../options.js";
import { MIN_MEMORY_MB } from "../validate.js";
import { MEGABYTE } from "../worker/protocol.js";

const MAX_DEFAULT_WORKERS = 8;
/** Most checks in an editor end sooner than this, and never need a second worker. */
const JOIN_DELAY_MS = 100;
/** By default a worker is added only where this much of the machine's memory is there for it. */
const MACHINE_BYTES_PER_WORKER = 1024 * MEGABYTE;
/** Likewise for `maxMemoryMb`. */
const LIMIT_MB_PER_WORKER = 256;
/** A byte of binary AIGER is at most half a gate, which each engine encodes many times over. */
const BYTES_PER_MODEL_BYTE = 200;

/** How a call's limits are split. */
export interface Plan {
  workers: number;
  /** When the workers after the first are started. */
  joinDelayMs: number;
  /** In bytes, for each worker. */
  memoryLimit: number;
}

export function planWorkers(options: CheckOptions, modelBytes: number, runningCalls: number): Plan {
  const { workers: asked, maxMemoryMb = Infinity, maxQueries = Infinity } = options;
  const wanted = asked ?? defaultWorkers(options, modelBytes, runningCalls);
  const workers = Math.max(
    1,
    Math.floor(Math.min(wanted, maxMemoryMb / MIN_MEMORY_MB, maxQueries)),
  );
  return {
    workers,
    joinDelayMs: asked === undefined ? JOIN_DELAY_MS : 0,
    memoryLimit: (maxMemoryMb * MEGABYTE) / workers,
  };
}

function defaultWorkers(options: CheckOptions, modelBytes: number, runningCalls: number): number {
  const { engine = "auto", maxMemoryMb = Infinity } = options;
  // Whoever names one of the other engines wants that algorithm, not a race of its copies.
  if (!platform.hasWorkers || (engine !== "auto" && engine !== "ic3")) return 1;
  return Math.min(
    MAX_DEFAULT_WORKERS,
    platform.cores() / Math.max(1, runningCalls),
    platform.memoryBytes() / Math.max(MACHINE_BYTES_PER_WORKER, modelBytes * BYTES_PER_MODEL_BYTE),
    maxMemoryMb / LIMIT_MB_PER_WORKER,
  );
}

/** The shares of all workers add up to `total`. */
export function shareOf(total: number, worker: number, workers: number): number {
  return Math.floor(total / workers) + (worker < total % workers ? 1 : 0);
}
