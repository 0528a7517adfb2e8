/** The trace or the proof of one property, with its files. */
import { toCertificate, toVcd, toWitness, type PropertyResult, type Result } from "kstep";
import { DownloadButton } from "../common/controls.js";
import { download } from "../common/files.js";
import { formatList, plural } from "../common/format.js";
import { stemOf, type Model } from "../common/model.js";
import { certificateExtension, isBtor2, labelOf, titleOf, titlesOf } from "../common/property.js";
import { useObjectionToCertificate } from "./certificate.js";
import { Invariant, JusticeProof } from "./invariant.js";
import { reportProblem } from "./state.js";
import { TraceView } from "./waveform/trace.js";

interface EvidenceProps {
  model: Model;
  result: Result;
  property: PropertyResult;
}

const NO_WITNESS =
  "A witness must bring every latch back, and those outside the loop take too many steps for that.";

export function Evidence({ model, result, property }: EvidenceProps) {
  const save = (extension: string, write: () => Promise<string | Uint8Array> | string) => () => {
    const name = `${stemOf(model)}.${labelOf(property)}.${extension}`;
    Promise.resolve()
      .then(write)
      .then((content) => download(name, content), reportProblem);
  };
  const proved = property.verdict === "safe" ? result : undefined;
  const uncertified = useObjectionToCertificate(model, proved, labelOf(property));
  const name = <code>{titleOf(property)}</code>;

  if (property.verdict === "safe") {
    const certificate = (format: "ascii" | "smtlib") => () =>
      toCertificate(model.bytes, result, { property: labelOf(property), format });
    return (
      <section class="card">
        <header>
          <h2>
            The {property.kind === "justice" ? "proof" : "invariant"} for {name}
          </h2>
          <DownloadButton
            label="Certificate"
            objection={uncertified}
            onClick={save(certificateExtension(result), certificate("ascii"))}
          />
          {property.proof.uninterpreted && (
            <DownloadButton label="SMT-LIB" onClick={save("smt2", certificate("smtlib"))} />
          )}
        </header>
        {property.proof.liveness ? (
          <JusticeProof proof={property.proof.liveness} />
        ) : (
          <Invariant result={result} property={property}>
            {!uncertified && "The certificate lets any other tool do the same."}
          </Invariant>
        )}
      </section>
    );
  }

  const trace = property.verdict === "unsafe" ? property.trace : property.inductionPath;
  if (!trace) return null;
  const { loopStart } = trace;
  const broken = titlesOf(result.properties, trace.breaks ?? []);
  return (
    <section class="card">
      <header>
        <h2>
          {trace.fromReset ? "The failing trace for" : "The path that defeats induction on"} {name}
        </h2>
        <span class="muted">
          {plural(trace.steps.length, "step")}
          {trace.shortest && ", the fewest possible"}
          {loopStart !== undefined && `, then back to step ${loopStart} for ever`}
          {!trace.fromReset && ", from a state that may never be reached"}
          {broken.length > 0 && `. It breaks ${formatList(broken)}`}
        </span>
        {trace.fromReset && (
          <DownloadButton
            label="Witness"
            objection={trace.loopRepeats === null ? NO_WITNESS : undefined}
            onClick={save(isBtor2(result) ? "wit" : "aiw", () => toWitness(result, property))}
          />
        )}
        <DownloadButton label="VCD" onClick={save("vcd", () => toVcd(result, property))} />
      </header>
      <TraceView result={result} property={property} trace={trace} />
    </section>
  );
}
