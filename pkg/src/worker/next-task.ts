const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

/** Lets messages and rendering through. A timer would be held back to 4 ms, or 1 s when hidden. */
export function nextTask(task: () => void): void {
  // Read from `globalThis`, so that bundlers add no polyfill.
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => unknown };
  if (setImmediate) {
    setImmediate(task);
    return;
  }
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waiting.shift()?.();
  }
  waiting.push(task);
  channel.port2.postMessage(null);
}
