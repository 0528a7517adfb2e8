/** Which project is open, and its ways in and out. */
import { useState } from "preact/hooks";
import { DownloadButton, FileButton, IconButton } from "../../src/common/controls.js";
import { Icon } from "../../src/common/icon.js";
import { LinkButton } from "../../src/common/link-button.js";
import { BLANK, EXAMPLES } from "./examples.js";
import { NameField } from "./name-field.js";
import { writeLink } from "./project/link.js";
import { heads } from "./project/store.js";
import * as workspace from "./workspace.js";

const { project, stored, example, message, complain } = workspace;

function Chooser() {
  const current = stored.value?.id ?? example.value ?? "";
  const isListed = example.value !== undefined || heads.value.some(({ id }) => id === current);
  const open = (key: string) =>
    EXAMPLES.has(key) ? workspace.openExample(key) : void workspace.openStored(key).catch(complain);
  return (
    <select
      aria-label="Project"
      value={current}
      onChange={({ currentTarget }) => open(currentTarget.value)}
    >
      {!isListed && <option value={current}>{project.value.name} (not stored)</option>}
      {heads.value.length > 0 && (
        <optgroup label="Your projects">
          {heads.value.map(({ id, settings }) => (
            <option key={id} value={id}>
              {settings.name}
            </option>
          ))}
        </optgroup>
      )}
      <optgroup label="Examples">
        {[...EXAMPLES.keys()].map((title) => (
          <option key={title} value={title}>
            {title}
          </option>
        ))}
      </optgroup>
    </select>
  );
}

function share(): string | undefined {
  const link = writeLink(project.value);
  const text = "This project is too large for a link. Share it as a zip, which this page opens.";
  if (link === undefined) message.value = { text, offersZip: true };
  return link;
}

function remove(): void {
  if (!confirm(`Delete ${project.value.name} and all its files?`)) return;
  workspace.deleteOpen().catch(complain);
}

export function ProjectBar() {
  const [isNaming, setNaming] = useState(false);
  const rename = (name: string) => {
    workspace.renameProject(name);
    setNaming(false);
  };
  const create = (template: typeof BLANK) => {
    workspace.create(template);
    setNaming(true);
  };
  const { name } = project.value;
  return (
    <div class="bar-row">
      <div class="row project">
        {isNaming ? <NameField label="Project name" name={name} onDone={rename} /> : <Chooser />}
        <IconButton icon="pencil" label="Rename the project" onClick={() => setNaming(true)} />
        <IconButton
          icon="copy"
          label="Copy the project"
          onClick={() => create({ ...project.value, name: `${name}_copy` })}
        />
        <IconButton
          icon="trash"
          label="Delete the project"
          inactive={!stored.value}
          onClick={remove}
        />
      </div>
      <div class="row">
        <button onClick={() => create(BLANK)}>
          <Icon name="plus" /> New
        </button>
        <FileButton label="Open files" onFiles={workspace.openFiles} />
        <FileButton label="Open a folder" folder onFiles={workspace.openFiles} />
      </div>
      <div class="row ways-out">
        <DownloadButton
          label="Zip"
          title="All files and settings"
          onClick={workspace.downloadZip}
        />
        <LinkButton write={share} onError={complain} />
      </div>
    </div>
  );
}
