import { useState } from "preact/hooks";
import { Icon } from "./icon.js";

interface LinkButtonProps {
  /** Gives the fragment, or throws. */
  write: () => string;
  onError: (error: unknown) => void;
}

export function LinkButton({ write, onError }: LinkButtonProps) {
  const [done, setDone] = useState<string>();
  async function share() {
    history.replaceState(null, "", `#${write()}`);
    try {
      await navigator.clipboard.writeText(location.href);
      setDone("Link copied");
    } catch {
      setDone("The link is in the address bar");
    }
  }
  // The answer floats below the button: a longer label would move its neighbours under a click.
  return (
    <span class="with-answer">
      <button onClick={() => void share().catch(onError)} onBlur={() => setDone(undefined)}>
        <Icon name={done ? "check" : "link"} />
        Copy link
      </button>
      <span aria-live="polite">{done}</span>
    </span>
  );
}
