import type { Order, Report } from "./protocol.js";

export interface YosysThread {
  post(order: Order): void;
  terminate(): void;
  /** Whether this thread keeps Node from exiting. */
  keepAlive(alive: boolean): void;
}

/** All that differs between a browser and Node. The worker's end arrives as a report too. */
export type Spawn = (url: string | undefined, onReport: (report: Report) => void) => YosysThread;

/** The worker's side. */
export interface Port {
  post(report: Report): void;
  listen(onOrder: (order: Order) => void): void;
}
