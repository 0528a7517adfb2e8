import { useEffect, useMemo } from "preact/hooks";
import { LESSONS } from "../../examples/lessons.js";
import { FileButton, Notice, Problem, Select } from "../common/controls.js";
import { LinkButton } from "../common/link-button.js";
import { objectionToLink } from "../common/link.js";
import { titleOf } from "../common/property.js";
import type { Lesson } from "./lesson.js";
import { writeLessonLink } from "./link.js";
import { Stage } from "./stage.js";
import * as state from "./state.js";

const ALGORITHMS = [
  ["paper", "The paper's"],
  ["ic3", "Today's"],
] as const;

function onKeyDown(event: KeyboardEvent): void {
  const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const { target } = event;
  const scrolls =
    target instanceof Element &&
    target.matches(".scroller") &&
    target.scrollWidth > target.clientWidth;
  const taken =
    scrolls || (target instanceof Element && target.closest("input, select, .waveform"));
  if (change && !taken && !event.altKey && !event.metaKey) state.moveBy(change);
}

function Lessons({ lesson }: { lesson: Lesson }) {
  const own = state.ownModel.value;
  return (
    <div class="row lessons" role="group" aria-label="Lessons">
      {LESSONS.map((example, index) => (
        <button
          key={example.id}
          aria-pressed={example === lesson.example}
          onClick={() => void state.openExample(example)}
        >
          <span class="muted">{index + 1}</span> {example.title}
        </button>
      ))}
      {own && (
        <button aria-pressed={!lesson.example} onClick={() => void state.openOwn(own)}>
          {own.name}
        </button>
      )}
    </div>
  );
}

function Choices({ lesson }: { lesson: Lesson }) {
  const { engine, properties, property, model } = lesson;
  const objection = useMemo(() => objectionToLink(model), [model]);
  return (
    <div class="row">
      {properties.length > 1 && (
        <Select
          label="Bad state"
          value={String(property)}
          options={properties.map((one) => [String(one.index), titleOf(one)])}
          onChange={(index) => void state.openLesson({ ...lesson, property: Number(index) })}
        />
      )}
      {engine && (
        <Select
          label="Algorithm"
          value={engine}
          options={ALGORITHMS}
          onChange={(chosen) => void state.openLesson({ ...lesson, engine: chosen })}
        />
      )}
      <FileButton label="Open" onFiles={state.openLessonFiles} />
      <LinkButton
        write={() => writeLessonLink(lesson, state.position.value)}
        objection={objection}
        onError={state.reportProblem}
      />
    </div>
  );
}

export function LearnView() {
  useEffect(() => {
    state.openFirstLesson();
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  const lesson = state.lesson.value;
  return (
    <>
      {lesson && <Lessons lesson={lesson} />}
      <div class="model-bar">
        <div class="intro">
          <h1>{lesson?.example?.title ?? lesson?.model.name ?? "Learn IC3"}</h1>
          <p>
            {lesson &&
              (lesson.example?.sentence ?? "A real run of IC3 on your model, one event at a time.")}
          </p>
        </div>
        {lesson && <Choices lesson={lesson} />}
      </div>
      {state.problem.value && <Problem message={state.problem.value} />}
      {lesson?.notices.map((notice) => (
        <Notice key={notice}>{notice}</Notice>
      ))}
      {lesson && <Stage lesson={lesson} position={state.position.value} />}
    </>
  );
}
