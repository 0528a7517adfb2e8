/** The editor widget. Any other that can mark a line would do. */
import { StreamLanguage } from "@codemirror/language";
import { verilog } from "@codemirror/legacy-modes/mode/verilog";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { basicSetup, EditorView } from "codemirror";

export function createEditor(parent, source, onEdit) {
  return new EditorView({
    parent,
    doc: source,
    extensions: [
      basicSetup,
      StreamLanguage.define(verilog),
      lintGutter(),
      EditorView.contentAttributes.of({ "aria-label": "Verilog source" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
      }),
    ],
  });
}

/** Replaces the marks. One without a line is left out. */
export function markLines(editor, marks) {
  const { doc } = editor.state;
  const diagnostics = marks
    .filter(({ line }) => line !== undefined)
    .map(({ line, message }) => {
      const { to, text } = doc.line(Math.min(line, doc.lines));
      return { from: to - text.trimStart().length, to, severity: "error", message };
    });
  editor.dispatch(setDiagnostics(editor.state, diagnostics));
}
