/** One CodeMirror editor, which shows each file in turn. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { verilog } from "@codemirror/legacy-modes/mode/verilog";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { isVerilogName } from "../../../src/common/files.js";
import { clamp } from "../../../src/common/format.js";
import { editFile, wantedPlace } from "../files.js";
import { choose } from "../listing.js";
import { opened } from "../workspace.js";
import { valuesOnHover } from "./hover.js";
import { marksByFile, setMarks, verdictGutter } from "./marks.js";

const EXTENSIONS = [
  lineNumbers(),
  verdictGutter(choose),
  EditorView.lineWrapping,
  history(),
  bracketMatching(),
  highlightActiveLine(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
  syntaxHighlighting(classHighlighter),
  EditorView.contentAttributes.of({
    "aria-label": "Source. Escape, then Tab, leaves it.",
    tabindex: "0",
  }),
];

const VERILOG = StreamLanguage.define(verilog);

function stateOf(name: string, doc: string): EditorState {
  // CodeMirror knows one kind of line end, but a file keeps its own.
  const lineEnd = doc.includes("\r\n") ? "\r\n" : "\n";
  const saveEdits = EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) editFile(name, state.doc.sliceString(0, state.doc.length, lineEnd));
  });
  const language = isVerilogName(name) ? [VERILOG, valuesOnHover(name)] : [];
  return EditorState.create({ doc, extensions: [EXTENSIONS, saveEdits, language] });
}

const holds = ({ doc }: EditorState, text: string) =>
  doc.toString() === text.replace(/\r\n?/g, "\n");

export function Source({ name, text }: { name: string; text: string }) {
  const view = useMemo(() => new EditorView(), []);
  // Each file keeps its cursor and its undo history while another is shown.
  const states = useMemo(() => new Map<string, EditorState>(), [opened.value]);
  const marks = marksByFile.value.get(name);
  const wanted = wantedPlace.value;

  useLayoutEffect(() => {
    view.setState(states.get(name) ?? stateOf(name, text));
    return () => void states.set(name, view.state);
  }, [name, states]);
  // A file that was added again has another text under the same name.
  useLayoutEffect(() => {
    if (!holds(view.state, text)) view.setState(stateOf(name, text));
  }, [name, text, states]);
  useLayoutEffect(() => {
    view.dispatch({ effects: setMarks.of(marks ?? []) });
  }, [marks, name, states]);
  useLayoutEffect(() => {
    if (wanted?.file !== name) return;
    const { doc } = view.state;
    const { from, to } = doc.line(clamp(wanted.line, 1, doc.lines));
    const anchor = Math.min(to, from + (wanted.column ?? 1) - 1);
    view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { yMargin: 90 }),
    });
  }, [wanted]);

  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    parent.current?.append(view.dom);
    return () => view.destroy();
  }, []);
  return <div class="source" ref={parent} />;
}
