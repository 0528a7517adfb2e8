/** Why an assertion holds, or a cover is never reached. */
import type { SafeProperty } from "kstep";
import type { Outline } from "kstep/verilog";
import { useMemo, useState } from "preact/hooks";
import { Invariant, JusticeProof } from "../../../src/check/invariant.js";
import { WithAnswer } from "../../../src/common/answer.js";
import { Icon } from "../../../src/common/icon.js";
import type { Entry } from "../listing.js";
import { placeOf } from "../words.js";
import { Heading } from "./heading.js";
import { speller, toAssertions } from "./lemmas.js";

interface ProofProps {
  entry: Entry;
  outline: Outline;
  property: SafeProperty;
}

export function ProofCard({ entry, outline, property }: ProofProps) {
  const [answer, setAnswer] = useState<string>();
  const [isShown, setShown] = useState(false);
  const { liveness } = property.proof;
  const { spell, result, assertions } = useMemo(() => {
    const statements = [...outline.properties, ...outline.covers];
    return {
      spell: speller(outline),
      result: {
        ...outline,
        properties: statements.map((each) => ({ ...each, name: each.name ?? placeOf(each) })),
      },
      assertions: toAssertions(outline, property),
    };
  }, [outline, property.proof]);
  const lack = property.proof.uninterpreted
    ? "Lemmas on terms are for reading: they leave out the widths that Verilog would need."
    : "This proof has no clause about the design's own signals.";
  const objection = assertions ? undefined : lack;
  async function copy(text: string) {
    setShown(true);
    await navigator.clipboard.writeText(text);
    setAnswer("Copied. Paste them into the top module");
  }
  const onClick = () =>
    assertions
      ? void copy(assertions).catch(() => setAnswer("Copy them from below"))
      : setAnswer(objection);
  return (
    <section class="card" aria-label="Proof">
      <Heading entry={entry} before="Why" after={entry.isCover ? "is never reached" : "holds"}>
        <WithAnswer answer={answer}>
          <button
            aria-disabled={!assertions}
            title={objection}
            onClick={onClick}
            onBlur={() => setAnswer(undefined)}
          >
            <Icon name="copy" /> Copy as assertions
          </button>
        </WithAnswer>
      </Heading>
      {isShown && (
        <pre class="assertions" tabIndex={0}>
          {assertions}
        </pre>
      )}
      {liveness ? (
        <JusticeProof proof={liveness} />
      ) : (
        <Invariant {...{ result, property, spell }} />
      )}
    </section>
  );
}
