/** The trace or the proof of one property, with its files. */
import { toCertificate, toVcd, toWitness, type PropertyResult, type Result } from "kstep";
import { DownloadButton } from "../common/controls.js";
import { download } from "../common/files.js";
import { plural } from "../common/format.js";
import { labelOf, titleOf } from "../common/property.js";
import { Invariant } from "./invariant.js";
import { stemOf, type Model } from "./model.js";
import { reportProblem } from "./state.js";
import { WaveformView } from "./waveform/view.js";

interface EvidenceProps {
  model: Model;
  result: Result;
  property: PropertyResult;
}

export function Evidence({ model, result, property }: EvidenceProps) {
  const save = (extension: string, write: () => Promise<string | Uint8Array> | string) => () => {
    const name = `${stemOf(model)}.${labelOf(property)}.${extension}`;
    Promise.resolve()
      .then(write)
      .then((content) => download(name, content), reportProblem);
  };
  const name = <code>{titleOf(property)}</code>;

  if (property.verdict === "safe") {
    const certificate = () => toCertificate(model.bytes, result, { property: property.index });
    return (
      <section class="card">
        <header>
          <h2>The invariant for {name}</h2>
          <DownloadButton label="Certificate" onClick={save("certificate.aag", certificate)} />
        </header>
        <Invariant result={result} property={property} />
      </section>
    );
  }

  const trace = property.verdict === "unsafe" ? property.trace : property.inductionPath;
  if (!trace) return null;
  return (
    <section class="card">
      <header>
        <h2>
          {trace.fromReset ? "The failing trace for" : "The path that defeats induction on"} {name}
        </h2>
        <span class="muted">
          {plural(trace.steps.length, "step")}
          {trace.shortest && ", the fewest possible"}
          {!trace.fromReset && ", from a state that may never be reached"}
        </span>
        {trace.fromReset && (
          <DownloadButton
            label="Witness"
            onClick={save("aiw", () => toWitness(result, property))}
          />
        )}
        <DownloadButton label="VCD" onClick={save("vcd", () => toVcd(result, property))} />
      </header>
      <WaveformView result={result} property={property} trace={trace} />
    </section>
  );
}
