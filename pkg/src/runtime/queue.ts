/** Lets a fixed number of calls run at once, and admits the rest in the order they came. */
export class Queue {
  private readonly running = new Set<() => void>();
  private readonly waiting = new Set<() => void>();

  constructor(private readonly width: () => number) {}

  get runningCount(): number {
    return this.running.size;
  }

  /** Calls `start` in its turn. Gives the function that leaves, whether running or waiting. */
  enter(start: () => void): () => void {
    this.waiting.add(start);
    this.admit();
    return () => {
      this.waiting.delete(start);
      this.running.delete(start);
      this.admit();
    };
  }

  private admit(): void {
    for (const start of this.waiting) {
      if (this.running.size > 0 && this.running.size >= this.width()) return;
      this.waiting.delete(start);
      this.running.add(start);
      start();
    }
  }
}
