/** What a check says about each line, and how CodeMirror shows it. */
import { RangeSet, StateEffect, StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker, WidgetType } from "@codemirror/view";
import { computed } from "@preact/signals";
import { group, sort } from "d3-array";
import type { SourceLine } from "kstep/verilog";
import { render } from "preact";
import { clamp } from "../../../src/common/format.js";
import { Icon } from "../../../src/common/icon.js";
import { entries, type Entry } from "../listing.js";
import { diagnosticsOf, run } from "../run.js";
import { describe, LOOKS, rankOf, titleOf, type LookName } from "../words.js";

export interface Mark extends SourceLine {
  look: LookName;
  text: string;
  entry?: Entry;
}

/** A line in a generate loop has one for each instance. */
const MAX_TOLD = 12;

const marksOfRun = computed((): Mark[] => {
  const { outline, result, error } = run.value;
  const faults = diagnosticsOf(error).flatMap(({ severity, message, file, line }) =>
    file === undefined || line === undefined
      ? []
      : {
          file,
          line,
          look: severity === "error" ? ("error" as const) : ("warning" as const),
          text: message,
        },
  );
  const design = result ?? outline;
  // The lines of a design that was read before the last edit may have moved.
  if (!design) return faults;
  return [
    ...faults,
    ...entries.value.map((entry) => {
      const { statement, look, decided } = entry;
      const text = `${titleOf(statement)}: ${LOOKS[look].word} ${decided ? describe(decided) : ""}`;
      return { ...statement.source, look, text, entry };
    }),
    // The reset is an assumption too, but of no line.
    ...design.assumptions
      .filter(({ name }) => !name?.startsWith("$"))
      .map((each) => ({
        ...each.source,
        look: "assumed" as const,
        text: `${titleOf(each)}: assumed`,
      })),
    ...design.skipped.map((source) => ({
      ...source,
      look: "skipped" as const,
      text: "not part of the design",
    })),
    ...design.warnings.flatMap(({ code, source, message }) =>
      source && code !== "not-checked"
        ? [{ ...source, look: "warning" as const, text: message }]
        : [],
    ),
  ];
});

/** The marks of each file, the worst first. */
export const marksByFile = computed(() =>
  group(
    sort(marksOfRun.value, ({ look }) => rankOf(look)),
    ({ file }) => file,
  ),
);

class Marker extends GutterMarker {
  readonly marks: Mark[];
  readonly look: LookName;
  readonly title: string;

  constructor(marks: Mark[]) {
    super();
    this.marks = marks;
    this.look = marks[0]?.look ?? "unknown";
    this.title = marks
      .slice(0, MAX_TOLD)
      .map(({ text }) => text)
      .join("\n");
  }

  override eq({ look, title }: Marker): boolean {
    return look === this.look && title === this.title;
  }

  override toDOM(): Node {
    const { tone, icon } = LOOKS[this.look];
    const element = Object.assign(document.createElement("span"), {
      className: `mark ${tone}`,
      title: this.title,
    });
    element.dataset.look = this.look;
    render(<Icon name={icon} />, element);
    return element;
  }
}

class Message extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override toDOM(): HTMLElement {
    // Its first line only: the verdict has all of it.
    const [textContent = ""] = this.text.split("\n");
    return Object.assign(document.createElement("p"), { className: "line-error", textContent });
  }
}

export const setMarks = StateEffect.define<Mark[]>();

function layOut(marks: Mark[], { doc }: EditorState) {
  const byLine = group(marks, ({ line }) => clamp(line, 1, doc.lines));
  const decorations = [...byLine].flatMap(([number, [worst]]) => {
    if (worst === undefined || LOOKS[worst.look].tone !== "unsafe") return [];
    const { from, to } = doc.line(number);
    const message = Decoration.widget({ widget: new Message(worst.text), block: true, side: 1 });
    return [
      Decoration.line({ class: "line-failed" }).range(from),
      ...(worst.look === "error" ? [message.range(to)] : []),
    ];
  });
  const markers = [...byLine].map(([number, own]) => new Marker(own).range(doc.line(number).from));
  return { markers: RangeSet.of(markers, true), decorations: Decoration.set(decorations, true) };
}

/** Marks follow their lines through an edit, until the redraw that takes them away. */
const shown = StateField.define({
  create: (state) => layOut([], state),
  update({ markers, decorations }, { effects, changes, state }) {
    const fresh = effects.find((effect) => effect.is(setMarks));
    return fresh
      ? layOut(fresh.value, state)
      : { markers: markers.map(changes), decorations: decorations.map(changes) };
  },
  provide: (field) => EditorView.decorations.from(field, ({ decorations }) => decorations),
});

export function verdictGutter(onChoose: (entry: Entry) => void) {
  const click = (view: EditorView, { from }: { from: number }) => {
    view.state.field(shown).markers.between(from, from, (_from, _to, { marks }) => {
      const entry = marks.find((mark) => mark.entry)?.entry;
      if (entry) onChoose(entry);
    });
    return true;
  };
  return [
    shown,
    gutter({
      class: "verdicts",
      markers: (view) => view.state.field(shown).markers,
      domEventHandlers: { click },
    }),
  ];
}
