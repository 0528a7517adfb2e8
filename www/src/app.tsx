import { useEffect } from "preact/hooks";
import { openFiles } from "./check/state.js";
import { CheckView } from "./check/view.js";
import { useWindowDrop } from "./common/drop.js";
import { Masthead } from "./common/masthead.js";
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

export function App() {
  const { title, Content, open, hint } = PAGES[view.value];
  const dragging = useWindowDrop(open);
  useEffect(() => {
    document.title = `${title} · kstep`;
  }, [title]);

  return (
    <>
      <Masthead privacy="No model leaves this tab">
        <nav aria-label="Views">
          {VIEWS.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view.value ? "page" : undefined}>
              {PAGES[name].title}
            </a>
          ))}
        </nav>
      </Masthead>
      <main>
        <Content />
      </main>
      {dragging && <div class="drop-veil">{hint}</div>}
    </>
  );
}
