/** A plain text area with line numbers, and the reader's error on its line. */
import { useEffect, useRef } from "preact/hooks";

interface EditorProps {
  label: string;
  text: string;
  /** Without it the text is read-only. */
  onInput?: ((text: string) => void) | undefined;
  error?: { line: number; message: string } | undefined;
}

export function Editor({ label, text, onInput, error }: EditorProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const mark = useRef<HTMLDivElement>(null);
  const lines = text.split("\n");
  const count = Math.max(lines.length, error?.line ?? 0);
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);

  useEffect(() => {
    // While someone types, the text must stay where they are looking.
    if (!scroller.current || !mark.current || scroller.current.matches(":focus-within")) return;
    scroller.current.scrollTop = mark.current.offsetTop - scroller.current.clientHeight / 2;
  }, [error?.line]);

  return (
    <section class="card editor">
      <header>
        <h2>{label}</h2>
        <span class="muted">{onInput ? "Edit it: the check follows" : "Read-only"}</span>
      </header>
      <div class="editor-scroller" ref={scroller}>
        <div class="editor-sheet">
          <pre aria-hidden="true">
            {Array.from({ length: count }, (_, index) => index + 1).join("\n")}
          </pre>
          {error && <div ref={mark} class="editor-mark" style={{ "--line": error.line - 1 }} />}
          <textarea
            aria-label={label}
            aria-invalid={error !== undefined}
            aria-describedby={error && "editor-error"}
            readOnly={!onInput}
            rows={count}
            cols={longest + 2}
            wrap="off"
            spellcheck={false}
            autocapitalize="off"
            value={text}
            onInput={(event) => onInput?.(event.currentTarget.value)}
          />
        </div>
      </div>
      {error && (
        <p id="editor-error" class="editor-error">
          {error.message}
        </p>
      )}
    </section>
  );
}
