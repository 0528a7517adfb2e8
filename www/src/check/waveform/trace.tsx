/** All signals of a model's trace. */
import { useSignal } from "@preact/signals";
import { readTrace, type PropertyResult, type Result, type Trace } from "kstep";
import { useMemo } from "preact/hooks";
import { LoopStory } from "./loop.js";
import type { Radix } from "./values.js";
import { WaveformView } from "./view.js";

interface TraceProps {
  result: Result;
  property: PropertyResult;
  trace: Trace;
  firstRadix?: Radix;
}

export function TraceView({ result, property, trace, firstRadix = "hex" }: TraceProps) {
  const rows = useMemo(() => {
    // The failing signals lead, where they are seen without scrolling.
    const all = readTrace(result, property).buses;
    const ofKind = all.filter(({ kind }) => kind === property.kind);
    const failing = (trace.breaks ?? [property.index]).flatMap((index) => ofKind[index] ?? []);
    const recurring = all.filter(({ kind }) => kind === "justice" || kind === "fairness");
    return [...new Set([...(property.kind === "justice" ? recurring : failing), ...all])];
  }, [trace]);
  const cursor = useSignal<number | undefined>(undefined);
  const radix = useSignal(firstRadix);
  return (
    <WaveformView {...{ rows, trace, cursor, radix }}>
      <LoopStory rows={rows} loopStart={trace.loopStart} />
    </WaveformView>
  );
}
