/** What the loop of a lasso repeats, and what it does not. */
import { formatList } from "../../common/format.js";
import type { Row } from "./values.js";

export function LoopStory({ rows, loopStart }: { rows: Row[]; loopStart: number | undefined }) {
  if (loopStart === undefined) return null;
  const ofKind = (wanted: Row["kind"]) => rows.filter(({ kind }) => kind === wanted);
  const when = ({ values }: Row) => `in step ${values.indexOf("1", loopStart)}`;
  // A lone justice signal has the property's name, which says the opposite of what it means.
  const [first, second] = ofKind("justice");
  const listOf = (kind: Row["kind"]) =>
    formatList(ofKind(kind).map((row) => `${row.name} ${when(row)}`));
  const justice = second
    ? `signals are 1: ${listOf("justice")}`
    : first && `signal is 1, ${when(first)}`;
  const fairness = listOf("fairness");
  const outside = rows.filter(({ isOutsideLoop }) => isOutsideLoop).map(({ name }) => name);
  const sentences = [
    justice && `The property fails because in every round of the loop its justice ${justice}.`,
    fairness && `The run is fair, as every round also has ${fairness}.`,
    outside.length > 0 &&
      `Outside the loop: ${formatList(outside)}, which the property does not depend on, and which may differ in each round.`,
  ].filter(Boolean);
  return sentences.length > 0 ? <p class="loop-story">{sentences.join(" ")}</p> : null;
}
