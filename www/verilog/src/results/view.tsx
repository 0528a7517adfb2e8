/** The verdict, a row for each property, and the evidence of the one chosen. */
import { selected } from "../listing.js";
import { run } from "../run.js";
import { opened } from "../workspace.js";
import { PropertyList } from "./list.js";
import { ProofCard } from "./proof.js";
import { Notices, Summary } from "./summary.js";
import { TraceCard } from "./trace.js";

export function Results() {
  const { outline } = run.value;
  const entry = selected.value;
  return (
    <div class="stack" key={opened.value}>
      <Summary />
      <Notices />
      <PropertyList />
      {entry && <TraceCard entry={entry} />}
      {outline && entry?.decided?.verdict === "safe" && (
        <ProofCard key={entry.key} entry={entry} outline={outline} property={entry.decided} />
      )}
    </div>
  );
}
