/** A lesson at one position: its sentence, and below it the states and the frames. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { LESSONS } from "../../examples/lessons.js";
import { Icon } from "../common/icon.js";
import { Counterexample, pathOf } from "./counterexample.js";
import type { Lesson } from "./lesson.js";
import { marksOf } from "./marks.js";
import { Frames, WaitingStates } from "./panels.js";
import { Picture } from "./picture.js";
import { primerMarks } from "./primer.js";
import { Pseudocode } from "./pseudocode.js";
import type { Moment } from "./replay.js";
import { Schematic } from "./schematic.js";
import { MAX_LATCHES, MAX_VARIABLES } from "./space.js";
import { openExample } from "./state.js";
import { Additions } from "./today.js";
import { Transport } from "./transport.js";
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
  const following = example && LESSONS[LESSONS.indexOf(example) + 1];
  return (
    <section
      class={`card narration ${vacuous ? "unknown" : (result?.verdict ?? "")}`}
      aria-label="Current event"
    >
      <Transport length={sentences.length - 1} />
      <div class="sentence">
        <p role="status">
          <Sentence text={sentences[position] ?? ""} fresh={freshAt(sentences, position)} />
        </p>
        {following && position === sentences.length - 1 && (
          <button onClick={() => void openExample(following)}>
            Next lesson: {following.title} <Icon name="next" />
          </button>
        )}
      </div>
    </section>
  );
}

const freshAt = (sentences: string[], position: number) =>
  newWords(sentences.slice(0, position + 1));

/** What the sentence speaks of, as selectors. The first that the stage has is the subject. */
function subjectsOf(moment: Moment | undefined): string[] {
  switch (moment?.step?.kind) {
    case "counterexample":
      return [".counterexample table"];
    case "result":
      return [".counterexample table", ".frames"];
    case "frontier":
    case "propagate":
    case "fixed-point":
      return [".frames"];
    case "clause":
      return [".state.cut", ".frames"];
    default:
      return [".state.cut", ".state.named", ".drawing", ".states .latest", ".frames"];
  }
}

/** The sentence stays at the top of the window, and its subject is brought in below it. */
function useSubjectInView(moment: Moment | undefined, position: number) {
  const stage = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const find = (selector: string) => stage.current?.querySelector<HTMLElement>(selector);
    const subject = position > 0 && subjectsOf(moment).map(find).find(Boolean);
    const narration = find(".narration");
    if (!subject || !narration) return;
    // Short of the top, the buttons would move under the pointer again at the next scroll.
    const isHidden =
      (subject.closest(".drawing") ?? subject).getBoundingClientRect().bottom > innerHeight;
    const room = stage.current?.getBoundingClientRect().top ?? 0;
    if (isHidden && room > 0) scrollBy({ top: room });
    // The whole picture is better than one state of it, as far as there is room.
    for (const element of [subject.closest<HTMLElement>(".drawing"), subject]) {
      element?.style.setProperty("scroll-margin-top", `${narration.offsetHeight + 16}px`);
      element?.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
  }, [moment, position]);
  return stage;
}

export function Stage({ lesson, position }: StageProps) {
  const { moments, space, circuit, sentences } = lesson;
  const moment = moments[position];
  const before = moments[position - 1] ?? moment;
  const kind = moment?.step?.kind;
  const failure = kind === "counterexample" || kind === "result" ? lesson.failure : undefined;
  const marks =
    space &&
    (moment && before
      ? marksOf(space, moment, before, failure && circuit && pathOf(failure, circuit))
      : primerMarks(space, position));
  const fresh = freshAt(sentences, position);
  return (
    <div class="stage" ref={useSubjectInView(moment, position)}>
      <Narration {...{ lesson, position }} />
      <div class="stack">
        {space && marks && (
          <Picture {...{ space, marks }} names={circuit?.latches.map(({ name }) => name) ?? []} />
        )}
        {moment && <Schematic lesson={lesson} />}
        {!space && (
          <p class="muted">
            The states are drawn for a small circuit of up to {MAX_LATCHES} latches, and{" "}
            {MAX_VARIABLES} latches and inputs together.
          </p>
        )}
        {moment?.engine === "ic3" && <Additions moment={moment} />}
        <Glossary />
      </div>
      <div class="stack">
        {failure && <Counterexample {...failure} />}
        {moment ? <Frames moment={moment} /> : <Schematic lesson={lesson} />}
        {fresh.length > 0 && (
          <section class="card new-words">
            <Meanings words={fresh} label="New words" />
          </section>
        )}
        {moment && !failure && <WaitingStates moment={moment} />}
        {moment && <Pseudocode moment={(kind === "result" && before) || moment} />}
      </div>
    </div>
  );
}
