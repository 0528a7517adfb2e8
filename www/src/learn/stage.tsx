/** A lesson at one position: the words on the left, the states on the right. */
import { LESSONS } from "../../examples/lessons.js";
import { Icon } from "../common/icon.js";
import { Counterexample, pathOf } from "./counterexample.js";
import type { Lesson } from "./lesson.js";
import { marksOf } from "./marks.js";
import { Frames, WaitingStates } from "./panels.js";
import { Picture } from "./picture.js";
import { primerMarks } from "./primer.js";
import { Pseudocode } from "./pseudocode.js";
import { Schematic } from "./schematic.js";
import { MAX_LATCHES, MAX_VARIABLES } from "./space.js";
import { openExample } from "./state.js";
import { Additions } from "./today.js";
import { Glossary, Meanings, newWords, Sentence } from "./words.js";

interface StageProps {
  lesson: Lesson;
  position: number;
}

function Narration({ lesson: { sentences, moments, example }, position }: StageProps) {
  const step = moments[position]?.step;
  const result = step?.kind === "result" ? step.result : undefined;
  const vacuous =
    result?.verdict === "safe" && result.warnings.some(({ code }) => code === "vacuous");
  const fresh = newWords(sentences.slice(0, position + 1));
  const following = example && LESSONS[LESSONS.indexOf(example) + 1];
  return (
    <section
      class={`card narration ${vacuous ? "unknown" : (result?.verdict ?? "")}`}
      aria-label="Current event"
    >
      <p role="status">
        <Sentence text={sentences[position] ?? ""} fresh={fresh} />
      </p>
      <Meanings words={fresh} label="New words" />
      {following && position === sentences.length - 1 && (
        <button onClick={() => void openExample(following)}>
          Next lesson: {following.title} <Icon name="next" />
        </button>
      )}
    </section>
  );
}

export function Stage({ lesson, position }: StageProps) {
  const { moments, space, circuit } = lesson;
  const moment = moments[position];
  const before = moments[position - 1] ?? moment;
  const kind = moment?.step?.kind;
  const failure = kind === "counterexample" || kind === "result" ? lesson.failure : undefined;
  const marks =
    space &&
    (moment && before
      ? marksOf(space, moment, before, failure && pathOf(failure))
      : primerMarks(space, position));
  return (
    <div class="stage">
      <div class="stack">
        <Narration {...{ lesson, position }} />
        {moment?.engine === "ic3" && <Additions moment={moment} />}
        <Schematic lesson={lesson} />
        {moment && <Pseudocode moment={(kind === "result" && before) || moment} />}
        <Glossary />
      </div>
      <div class="stack">
        {space && marks && (
          <Picture {...{ space, marks }} names={circuit?.latches.map(({ name }) => name) ?? []} />
        )}
        {failure && <Counterexample {...failure} />}
        {moment && <Frames moment={moment} />}
        {moment && !failure && <WaitingStates moment={moment} />}
        {!space && (
          <p class="muted">
            The states are drawn for a small circuit of up to {MAX_LATCHES} latches, and{" "}
            {MAX_VARIABLES} latches and inputs together.
          </p>
        )}
      </div>
    </div>
  );
}
