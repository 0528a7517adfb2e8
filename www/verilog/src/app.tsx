import { DownloadButton, IconButton, Notice } from "../../src/common/controls.js";
import { useWindowDrop } from "../../src/common/drop.js";
import type { NamedFile } from "../../src/common/files.js";
import { Masthead } from "../../src/common/masthead.js";
import { Editor } from "./editor/view.js";
import { addFiles } from "./files.js";
import { ProjectBar } from "./project-bar.js";
import { unsaved } from "./project/store.js";
import { Results } from "./results/view.js";
import { SettingsBar } from "./settings-bar.js";
import { downloadZip, message, openFiles } from "./workspace.js";

const isInEditor = (element: Element | undefined) => Boolean(element?.closest(".files"));

const takeDrop = (files: NamedFile[], target: Element) =>
  (isInEditor(target) ? addFiles : openFiles)(files);

function Messages() {
  const { text, isError = false, command, offersZip } = message.value ?? {};
  const zip = <DownloadButton label="Zip" of="the project" onClick={downloadZip} />;
  return (
    <>
      {text !== undefined && (
        <p
          class={`notice message ${isError ? "unsafe" : "running"}`}
          role={isError ? "alert" : "note"}
        >
          <span>
            {text} {command && <code>{command}</code>} {offersZip && zip}
          </span>
          <IconButton icon="cross" label="Dismiss" onClick={() => (message.value = undefined)} />
        </p>
      )}
      {unsaved.value && (
        <Notice error>
          The browser would not store your changes, so a reload would lose them. {zip}
        </Notice>
      )}
    </>
  );
}

export function App() {
  const over = useWindowDrop(takeDrop);
  return (
    <>
      <Masthead privacy="No source leaves this tab">
        <h1>Verilog</h1>
      </Masthead>
      <main>
        <ProjectBar />
        <SettingsBar />
        <Messages />
        <div class="bench">
          <Editor isDropTarget={isInEditor(over)} />
          <Results />
        </div>
      </main>
      {over && !isInEditor(over) && (
        <div class="drop-veil">
          <p>
            Drop to open as a new project <small>or on the editor, to add to this one</small>
          </p>
        </div>
      )}
    </>
  );
}
