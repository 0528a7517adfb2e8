/** What a check says about each line, and how CodeMirror shows it. */
import { RangeSet, StateEffect, StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker, WidgetType } from "@codemirror/view";
import { KstepError } from "kstep";
import type { SourceLine } from "kstep/verilog";
import { render } from "preact";
import { Icon } from "../../src/common/icon.js";
import { decidedIn, type Decided, type Run } from "./run.js";
import { describe, lookOf, LOOKS, titleOf, type LookName } from "./words.js";

export interface Mark extends SourceLine {
  look: LookName;
  text: string;
  property?: Decided;
}

export function marksOf(run: Run): Mark[] {
  const { result, error } = run;
  if (error instanceof KstepError && error.file !== undefined && error.line !== undefined) {
    return [{ file: error.file, line: error.line, look: "error", text: error.message }];
  }
  return [
    ...decidedIn(run).map((property) => {
      const look = lookOf(property);
      const text = `${titleOf(property)}: ${LOOKS[look].word} ${describe(property)}`;
      return { ...property.source, look, text, property };
    }),
    ...(result?.assumptions ?? []).map((each) => ({
      ...each.source,
      look: "assumed" as const,
      text: `${titleOf(each, "assume")}: assumed`,
    })),
    ...(result?.skipped ?? []).map((source) => ({
      ...source,
      look: "skipped" as const,
      text: "not part of the design",
    })),
    ...(result?.warnings ?? []).flatMap(({ code, source, message }) =>
      source && code !== "not-checked"
        ? [{ ...source, look: "warning" as const, text: message }]
        : [],
    ),
  ];
}

export function worstFirst(marks: Mark[]): Mark[] {
  const order = Object.keys(LOOKS);
  return marks.toSorted((a, b) => order.indexOf(a.look) - order.indexOf(b.look));
}

class Marker extends GutterMarker {
  readonly marks: Mark[];

  constructor(marks: Mark[]) {
    super();
    this.marks = marks;
  }

  override toDOM(): Node {
    const look = this.marks[0]?.look ?? "unknown";
    const { tone, icon } = LOOKS[look];
    const title = this.marks.map(({ text }) => text).join("\n");
    const element = Object.assign(document.createElement("span"), {
      className: `mark ${tone}`,
      title,
    });
    element.dataset.look = look;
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
  const byLine = new Map<number, Mark[]>();
  for (const mark of worstFirst(marks)) {
    const line = Math.min(mark.line, doc.lines);
    byLine.set(line, [...(byLine.get(line) ?? []), mark]);
  }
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

/** Marks follow their lines through edits, until the next check replaces them. */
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

export function verdictGutter(onChoose: (property: Decided) => void) {
  const click = (view: EditorView, { from }: { from: number }) => {
    view.state.field(shown).markers.between(from, from, (_from, _to, { marks }) => {
      const property = marks.find((mark) => mark.property)?.property;
      if (property) onChoose(property);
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
