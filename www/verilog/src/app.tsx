import { FileButton, IconButton, Notice, Select, TimeLimit } from "../../src/common/controls.js";
import { messageOf } from "../../src/common/format.js";
import { useWindowDrop } from "../../src/common/drop.js";
import { Masthead } from "../../src/common/masthead.js";
import { LinkButton } from "../../src/common/link-button.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { writeLink } from "./project.js";
import { Results } from "./results.js";
import {
  complaint,
  discardOpenDraft,
  edit,
  example,
  openDraft,
  openExample,
  openFiles,
  project,
  store,
} from "./workspace.js";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function Designs() {
  const current = store.openDraft.value?.id ?? example.value ?? "";
  const options = [
    ...(current === "" ? [["", "From a link"] as const] : []),
    ...store.drafts.value.map(
      ({ id, project: { files }, editedAt }) =>
        [id, `${files[0]?.name ?? ""}, ${WHEN.format(editedAt)}`] as const,
    ),
    ...Object.keys(EXAMPLES).map((title) => [title, title] as const),
  ];
  const discard = () => {
    if (confirm("Discard this draft and all its files?")) discardOpenDraft();
  };
  return (
    <div class="row">
      <Select
        label="Design"
        value={current}
        options={options}
        onChange={(key) => (key in EXAMPLES ? openExample : openDraft)(key)}
      />
      <IconButton
        icon="cross"
        label="Discard this draft"
        inactive={!store.openDraft.value}
        onClick={discard}
      />
    </div>
  );
}

function Setting({
  label,
  name,
  hint,
}: {
  label: string;
  name: "top" | "defines" | "parameters";
  hint: string;
}) {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        spellcheck={false}
        placeholder={hint}
        value={project.value[name]}
        onInput={({ currentTarget }) => edit({ [name]: currentTarget.value })}
      />
    </label>
  );
}

export function App() {
  const dragging = useWindowDrop(openFiles);
  return (
    <>
      <Masthead privacy="No source leaves this tab">
        <h1>Verilog</h1>
      </Masthead>
      <main>
        <div class="design-bar">
          <Designs />
          <Setting label="Top" name="top" hint="automatic" />
          <Setting label="Defines" name="defines" hint="NAME=1" />
          <Setting label="Parameters" name="parameters" hint="NAME=8" />
          <TimeLimit
            seconds={project.value.timeoutSeconds}
            onChange={(timeoutSeconds) => edit({ timeoutSeconds })}
          />
          <div class="row">
            <FileButton label="Open files" onFiles={openFiles} />
            <LinkButton
              write={() => writeLink(project.value)}
              onError={(error) => (complaint.value = messageOf(error))}
            />
          </div>
        </div>
        {complaint.value !== undefined && <Notice error>{complaint.value}</Notice>}
        {store.unsaved.value && (
          <Notice error>
            The browser would not store the last edit, so a reload would lose it.
          </Notice>
        )}
        <div class="bench">
          <Editor />
          <Results />
        </div>
      </main>
      {dragging && <div class="drop-veil">Drop Verilog files to check them</div>}
    </>
  );
}
