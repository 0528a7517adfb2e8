/** One tab at a time has the race. Two would overwrite its set-up, and spoil each other's times. */

const LOCK = "kstep-race";

interface Listener {
  onGain: () => void;
  onLoss: () => void;
}

/** Gives a function that takes the race from the tab that has it. */
export function contend({ onGain, onLoss }: Listener): () => void {
  // A page from plain HTTP has no locks.
  if (!("locks" in navigator)) {
    onGain();
    return onGain;
  }
  let waiting: AbortController | undefined;

  function request(options: LockOptions): void {
    let held = false;
    const hold = (lock: Lock | null) => {
      if (!lock) {
        wait();
        return;
      }
      held = true;
      onGain();
      // The browser lets go of it when the tab closes.
      return new Promise(() => undefined);
    };
    navigator.locks.request(LOCK, options, hold).catch(() => {
      if (held) wait();
      // Where storage is refused, so are locks, and there is no stored race to protect.
      else if (!options.signal?.aborted) onGain();
    });
  }

  function wait(): void {
    onLoss();
    waiting = new AbortController();
    request({ signal: waiting.signal });
  }

  request({ ifAvailable: true });
  return () => {
    waiting?.abort();
    request({ steal: true });
  };
}
