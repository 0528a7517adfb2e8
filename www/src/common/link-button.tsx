import { useState } from "preact/hooks";
import { WithAnswer } from "./answer.js";
import { Icon } from "./icon.js";

interface LinkButtonProps {
  /** Gives the fragment. It throws, or gives nothing once it has said why. */
  write: () => string | undefined;
  /** Why there can be no link. */
  objection?: string | undefined;
  onError: (error: unknown) => void;
}

export function LinkButton({ write, objection, onError }: LinkButtonProps) {
  const [answer, setAnswer] = useState<string>();
  async function share() {
    const fragment = write();
    if (fragment === undefined) return;
    history.replaceState(null, "", `#${fragment}`);
    try {
      await navigator.clipboard.writeText(location.href);
      setAnswer("Link copied");
    } catch {
      setAnswer("The link is in the address bar");
    }
  }
  return (
    <WithAnswer answer={answer}>
      <button
        aria-disabled={objection !== undefined}
        title={objection}
        onClick={() => (objection ? setAnswer(objection) : void share().catch(onError))}
        onBlur={() => setAnswer(undefined)}
      >
        <Icon name={answer && !objection ? "check" : "link"} />
        Copy link
      </button>
    </WithAnswer>
  );
}
