/** A failure in order, from the reset to the violation. */
import { readTrace, type Bus, type Result, type UnsafeProperty } from "kstep";
import { useMemo } from "preact/hooks";
import { TraceView } from "../check/waveform/trace.js";
import { usePages } from "../common/pager.js";
import type { Circuit } from "./circuit.js";

export interface Failure {
  result: Result;
  property: UnsafeProperty;
}

/** The ids of the trace's states. */
export function pathOf({ result, property }: Failure, { latches }: Circuit): number[] {
  const columns = latches.map(({ literal }) =>
    result.signals.findIndex((signal) => signal.kind === "latch" && signal.literal === literal),
  );
  return property.trace.steps.map((row) =>
    columns.reduce((id, column, bit) => id | (Number(row[column]) << bit), 0),
  );
}

function Values({ buses, step }: { buses: Bus[]; step: number }) {
  return (
    <td>
      {buses.map(({ name, values, dontCare }, index) => (
        <code key={index}>
          {name}=
          {dontCare?.[step]?.includes("0") === false ? <i class="muted">any</i> : values[step]}{" "}
        </code>
      ))}
    </td>
  );
}

export function Counterexample({ result, property }: Failure) {
  const { length, buses } = useMemo(() => readTrace(result, property), [property]);
  const [latches = [], inputs = []] = ["register", "input"].map((kind) =>
    buses.filter((bus) => bus.kind === kind),
  );
  const { shown, pager } = usePages([...Array(length).keys()], 20, "steps");
  return (
    <section class="card counterexample">
      <header>
        <h2>The counterexample</h2>
        <span class="muted">From reset to the violation</span>
      </header>
      <table class="path" aria-label="Counterexample">
        <thead>
          <tr>
            <th scope="col">Step</th>
            <th scope="col">State</th>
            {inputs.length > 0 && <th scope="col">Inputs</th>}
            <th scope="col">P</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((step) => (
            <tr key={step} class={step === length - 1 ? "unsafe" : ""}>
              <th scope="row">
                {step} {step === 0 && <span class="tag">reset</span>}
              </th>
              <Values buses={latches} step={step} />
              {inputs.length > 0 && <Values buses={inputs} step={step} />}
              <td>{step === length - 1 ? "fails" : "holds"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {pager}
      <TraceView result={result} property={property} trace={property.trace} firstRadix="binary" />
    </section>
  );
}
