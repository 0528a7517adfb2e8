/** The files, as tabs over one CodeMirror editor. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { verilog } from "@codemirror/legacy-modes/mode/verilog";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { IconButton } from "../../src/common/controls.js";
import { Icon } from "../../src/common/icon.js";
import { marksOf, setMarks, verdictGutter, worstFirst, type Mark } from "./marks.js";
import { choose } from "./results.js";
import { run } from "./run.js";
import { LOOKS } from "./words.js";
import {
  addFile,
  editFile,
  opened,
  project,
  removeFile,
  renameFile,
  shownFile,
  wantedLine,
} from "./workspace.js";

const EXTENSIONS = [
  lineNumbers(),
  verdictGutter(choose),
  EditorView.lineWrapping,
  history(),
  bracketMatching(),
  highlightActiveLine(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
  StreamLanguage.define(verilog),
  syntaxHighlighting(classHighlighter),
  EditorView.contentAttributes.of({
    "aria-label": "Verilog source. Escape, then Tab, leaves it.",
    tabindex: "0",
  }),
  EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) editFile(shownFile.value, { text: state.doc.toString() });
  }),
];

function Source({ marks }: { marks: Mark[] }) {
  const view = useMemo(() => new EditorView(), []);
  // Each file keeps its cursor and its undo history while another is shown.
  const states = useMemo(() => new Map<string, EditorState>(), [opened.value]);
  const name = shownFile.value;
  const wanted = wantedLine.value;

  useLayoutEffect(() => {
    const doc = project.value.files.find((file) => file.name === name)?.text ?? "";
    const kept = states.get(name);
    view.setState(
      kept?.doc.toString() === doc ? kept : EditorState.create({ doc, extensions: EXTENSIONS }),
    );
    return () => void states.set(name, view.state);
  }, [name, states]);
  useLayoutEffect(() => {
    view.dispatch({ effects: setMarks.of(marks.filter(({ file }) => file === name)) });
  }, [marks, name, states]);
  useLayoutEffect(() => {
    if (wanted === undefined) return;
    const { doc } = view.state;
    const { from } = doc.line(Math.min(wanted.line, doc.lines));
    view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { yMargin: 60 }),
    });
  }, [wanted]);

  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => parent.current?.append(view.dom), []);
  return <div class="source" ref={parent} />;
}

function Tab({ name, marks }: { name: string; marks: Mark[] }) {
  const [worst] = worstFirst(marks.filter(({ file }) => file === name));
  const look = worst && LOOKS[worst.look];
  return (
    <button aria-pressed={name === shownFile.value} onClick={() => (shownFile.value = name)}>
      <code>{name}</code>
      {look && look.tone !== "neutral" && (
        <span class={`mark ${look.tone}`}>
          <Icon name={look.icon} />
        </span>
      )}
    </button>
  );
}

function NameField({ name, onDone }: { name: string; onDone: () => void }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.setSelectionRange(0, name.lastIndexOf("."));
  }, []);
  return (
    <input
      ref={field}
      type="text"
      aria-label="File name"
      defaultValue={name}
      onBlur={({ currentTarget }) => {
        renameFile(name, currentTarget.value.trim());
        onDone();
      }}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") currentTarget.value = name;
        if (key === "Escape" || key === "Enter") currentTarget.blur();
      }}
    />
  );
}

export function Editor() {
  const [isRenaming, setRenaming] = useState(false);
  const { status, result, error, early } = run.value;
  const marks = useMemo(() => marksOf(run.value), [result ?? error ?? early.length]);
  const { files } = project.value;
  const shown = shownFile.value;
  const isStale = status === "running" && (result ?? error) !== undefined;
  const remove = () => {
    const isEmpty = files.some(({ name, text }) => name === shown && text === "");
    if (isEmpty || confirm(`Remove ${shown} and all that it holds?`)) removeFile(shown);
  };
  const add = () => {
    addFile();
    setRenaming(true);
  };
  return (
    <section class={`card files ${isStale ? "stale" : ""}`} aria-label="Files">
      <div class="tabs">
        {files.map(({ name }) =>
          isRenaming && name === shown ? (
            <NameField key={name} name={name} onDone={() => setRenaming(false)} />
          ) : (
            <Tab key={name} name={name} marks={marks} />
          ),
        )}
        <span class="actions">
          <IconButton icon="plus" label="Add a file" onClick={add} />
          <button onClick={() => setRenaming(true)}>Rename</button>
          <IconButton
            icon="cross"
            label={`Remove ${shown}`}
            inactive={files.length === 1}
            onClick={remove}
          />
        </span>
      </div>
      <Source marks={marks} />
    </section>
  );
}
