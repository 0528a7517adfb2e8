import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { openFiles } from "./check/state.js";
import { CheckView } from "./check/view.js";
import { droppedFiles, type NamedFile } from "./common/files.js";
import { Icon } from "./common/icon.js";
import { openLessonFiles } from "./learn/state.js";
import { LearnView } from "./learn/view.js";
import { addFiles } from "./race/state.js";
import { RaceView } from "./race/view.js";
import { view, VIEWS } from "./route.js";

const PAGES = {
  check: { title: "Check", Content: CheckView, open: openFiles, hint: "Drop a model to check it" },
  learn: { title: "Learn", Content: LearnView, open: openLessonFiles, hint: "Drop a small model" },
  race: { title: "Race", Content: RaceView, open: addFiles, hint: "Drop models, folders or zips" },
};

function toggleTheme(): void {
  const { style } = document.documentElement;
  const dark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

/** The whole window takes drops, so that a near miss does not navigate away from a running race. */
function useWindowDrop(open: (files: NamedFile[]) => Promise<void>): boolean {
  const dragging = useSignal(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const listen = (type: "dragover" | "dragleave" | "drop", act: (data: DataTransfer) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        dragging.value = type === "dragover" || (type === "dragleave" && !!event.relatedTarget);
        act(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    listen("dragover", (data) => (data.dropEffect = "copy"));
    listen("dragleave", () => undefined);
    listen("drop", (data) => void droppedFiles(data).then(open));
    return () => listening.abort();
  }, [open]);
  return dragging.value;
}

export function App() {
  const { title, Content, open, hint } = PAGES[view.value];
  const dragging = useWindowDrop(open);
  useEffect(() => {
    document.title = `${title} · kstep`;
  }, [title]);

  return (
    <>
      <header class="masthead">
        <span class="brand">
          <Icon name="steps" />
          kstep
        </span>
        <nav aria-label="Views">
          {VIEWS.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view.value ? "page" : undefined}>
              {PAGES[name].title}
            </a>
          ))}
        </nav>
        <span class="privacy">
          <Icon name="lock" /> No model leaves this tab
        </span>
        <button class="quiet" aria-label="Switch between light and dark" onClick={toggleTheme}>
          <Icon name="contrast" />
        </button>
      </header>
      <main>
        <Content />
      </main>
      {dragging && <div class="drop-veil">{hint}</div>}
    </>
  );
}
