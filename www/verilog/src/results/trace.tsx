/** How an assertion fails, or a cover is reached. */
import { toVcd } from "kstep";
import { useState } from "preact/hooks";
import { LoopStory } from "../../../src/check/waveform/loop.js";
import { WaveformView } from "../../../src/check/waveform/view.js";
import { DownloadButton } from "../../../src/common/controls.js";
import { download } from "../../../src/common/files.js";
import { Icon } from "../../../src/common/icon.js";
import { choose, type Entry } from "../listing.js";
import { cursor, radix, rows, waves } from "../waves.js";
import { Heading } from "./heading.js";
import { SignalTree } from "./signal-tree.js";

export function TraceCard({ entry }: { entry: Entry }) {
  const [isChoosing, setChoosing] = useState(false);
  if (!waves.value) return null;
  const { result, property, buses } = waves.value;
  const { trace, markedStep, startStep, name, source } = property;
  const stem = `${result.top}.${name ?? `line_${source.line}`}`;
  const chooser = (
    <button aria-expanded={isChoosing} onClick={() => setChoosing(!isChoosing)}>
      <Icon name="list" /> Signals
    </button>
  );
  return (
    // A trace that is being read must not give way to a failure that is found later.
    <section
      class={`card ${entry.isCover ? "cover" : ""}`}
      aria-label="Trace"
      onFocusIn={() => choose(entry)}
    >
      <Heading entry={entry} before="How" after={entry.isCover ? "is reached" : "fails"}>
        <DownloadButton
          label="VCD"
          onClick={() => download(`${stem}.vcd`, toVcd(result, property))}
        />
      </Heading>
      <WaveformView
        key={entry.key}
        {...{ trace, markedStep, startStep, cursor, radix, chooser }}
        rows={rows.value}
        markedAs={entry.isCover ? "where it is reached" : undefined}
      >
        <LoopStory rows={rows.value} loopStart={trace.loopStart} />
        {isChoosing && <SignalTree top={result.top} buses={buses} />}
      </WaveformView>
    </section>
  );
}
