/** The buttons and the slider that move through a lesson. */
import { useEffect, useState } from "preact/hooks";
import { IconButton } from "../common/controls.js";
import { Icon } from "../common/icon.js";
import { moveBy, moveTo, position as current } from "./state.js";

/** Long enough to read a sentence. */
const PLAY_INTERVAL_MS = 3500;

export function Transport({ length }: { length: number }) {
  const [playing, setPlaying] = useState(false);
  const position = current.value;
  const [atStart, atEnd] = [position === 0, position === length];
  useEffect(() => {
    if (atEnd) setPlaying(false);
    const timer = playing ? setTimeout(() => moveBy(1), PLAY_INTERVAL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [playing, position, atEnd]);

  return (
    <div class="transport">
      <IconButton icon="first" label="First event" inactive={atStart} onClick={() => moveTo(0)} />
      <IconButton icon="previous" label="Back" inactive={atStart} onClick={() => moveBy(-1)} />
      <button class="primary" aria-disabled={atEnd} onClick={() => moveBy(1)}>
        Next <Icon name="next" />
      </button>
      <IconButton icon="last" label="Last event" inactive={atEnd} onClick={() => moveTo(length)} />
      <button
        aria-label="Play"
        title="Play"
        aria-pressed={playing}
        aria-disabled={atEnd}
        onClick={() => setPlaying(!playing && !atEnd)}
      >
        <Icon name={playing ? "pause" : "play"} />
      </button>
      <input
        type="range"
        aria-label="Event"
        min={0}
        max={length}
        value={position}
        onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
      />
      <span class="muted">
        {position} of {length}
      </span>
    </div>
  );
}
