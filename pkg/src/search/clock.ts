/** The time that a call has spent. It stands still while `steps` waits for its reader. */
export class Clock {
  private spentMs = 0;
  private runningSince: number | undefined = performance.now();

  constructor(private limitMs = Infinity) {}

  get elapsedMs(): number {
    const { spentMs, runningSince } = this;
    return runningSince === undefined ? spentMs : spentMs + performance.now() - runningSince;
  }

  get leftMs(): number {
    return Math.max(0, this.limitMs - this.elapsedMs);
  }

  expire(): void {
    this.limitMs = 0;
  }

  pause(): void {
    this.spentMs = this.elapsedMs;
    this.runningSince = undefined;
  }

  resume(): void {
    this.runningSince ??= performance.now();
  }
}
