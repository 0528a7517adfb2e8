import { useEffect, useState } from "preact/hooks";
import { LESSONS } from "../../examples/gallery.js";
import { FileButton, IconButton, Notice, Select } from "../common/controls.js";
import { clamp, formatCount } from "../common/format.js";
import { Icon } from "../common/icon.js";
import { titleOf } from "../common/property.js";
import { narrate } from "./narrate.js";
import { Frames, WaitingStates } from "./panels.js";
import { Pseudocode } from "./pseudocode.js";
import { replay } from "./replay.js";
import * as state from "./state.js";

/** Long enough to read a sentence. */
const PLAY_INTERVAL_MS = 1800;

function moveTo(position: number): void {
  state.position.value = clamp(position, 0, state.lesson.value?.steps.length ?? 0);
}

const moveBy = (change: number) => moveTo(state.position.value + change);

function onKeyDown(event: KeyboardEvent): void {
  const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const taken = event.target instanceof Element && event.target.closest("input, select, .scroller");
  if (change && !taken && !event.altKey && !event.metaKey) moveBy(change);
}

function Transport({ length }: { length: number }) {
  const [playing, setPlaying] = useState(false);
  const position = state.position.value;
  const [atStart, atEnd] = [position === 0, position === length];
  useEffect(() => {
    if (atEnd) setPlaying(false);
    const timer = playing ? setTimeout(() => moveBy(1), PLAY_INTERVAL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [playing, position, atEnd]);

  return (
    <div class="transport">
      <IconButton icon="first" label="First event" inactive={atStart} onClick={() => moveTo(0)} />
      <IconButton icon="previous" label="Back" inactive={atStart} onClick={() => moveBy(-1)} />
      <button class="primary" aria-disabled={atEnd} onClick={() => moveBy(1)}>
        Next <Icon name="next" />
      </button>
      <IconButton icon="last" label="Last event" inactive={atEnd} onClick={() => moveTo(length)} />
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? "Pause" : "Play"}
        inactive={atEnd}
        onClick={() => setPlaying(!playing)}
      />
      <input
        type="range"
        aria-label="Event"
        min={0}
        max={length}
        value={position}
        onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
      />
      <span class="muted">
        {position} of {length}
      </span>
    </div>
  );
}

function Stage({ lesson }: { lesson: state.Lesson }) {
  const happened = lesson.steps.slice(0, state.position.value);
  const moment = replay(happened);
  const verdict = moment.step?.kind === "result" ? moment.step.result.verdict : "";
  return (
    <>
      <section class={`card narration ${verdict}`} aria-label="Current event">
        <Transport length={lesson.steps.length} />
        <p role="status">{narrate(moment)}</p>
      </section>
      {lesson.steps.at(-1)?.kind !== "result" && (
        <Notice>
          The lesson holds the first {formatCount(state.MAX_EVENTS)} events of a longer run.
        </Notice>
      )}
      <div class="stage">
        <div class="stack">
          <Frames moment={moment} />
          <WaitingStates moment={moment} />
        </div>
        <Pseudocode steps={happened} />
      </div>
    </>
  );
}

function Choices({ lesson }: { lesson: state.Lesson }) {
  const { model, properties, property } = lesson;
  const own = LESSONS.some((example) => example === model) ? [] : [{ ...model, title: model.name }];
  const offered = [...own, ...LESSONS];
  const choose = (index: string) => {
    const chosen = LESSONS[Number(index) - own.length];
    if (chosen) void state.openLesson(chosen, chosen.property);
  };
  return (
    <div class="row">
      <Select
        label="Model"
        value={String(
          Math.max(
            0,
            offered.findIndex((example) => example === model),
          ),
        )}
        options={offered.map(({ title }, index) => [String(index), title])}
        onChange={choose}
      />
      <Select
        label="Bad state"
        value={String(property)}
        options={properties.map((one) => [String(one.index), titleOf(one)])}
        onChange={(index) => void state.openLesson(model, Number(index))}
      />
      <FileButton label="Open" onFiles={state.openLessonFiles} />
    </div>
  );
}

export function LearnView() {
  useEffect(() => {
    if (!state.lesson.value) void state.openLesson(LESSONS[0]);
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  const lesson = state.lesson.value;
  const example = LESSONS.find((one) => one === lesson?.model);
  return (
    <>
      <div class="model-bar">
        <div class="intro">
          <h1>IC3, one event at a time</h1>
          <p>{example?.sentence ?? "A real run of the algorithm in Bradley's paper."}</p>
        </div>
        {lesson && <Choices lesson={lesson} />}
      </div>
      {state.problem.value && <Notice error>{state.problem.value}</Notice>}
      {lesson && <Stage lesson={lesson} />}
    </>
  );
}
