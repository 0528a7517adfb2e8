/** All files of the project, in the order in which they are read. */
import { useState } from "preact/hooks";
import { FileButton, IconButton, Search } from "../../../src/common/controls.js";
import { baseName } from "../../../src/common/files.js";
import { matcher } from "../../../src/common/format.js";
import { usePages } from "../../../src/common/pager.js";
import { addFiles, moveFile, removeFile, renameFile } from "../files.js";
import { NameField } from "../name-field.js";
import { folderOf } from "../project/project.js";
import { project, shownFile } from "../workspace.js";

const PAGE = 100;
/** Fewer files need no search. */
const MANY = 8;

function Item({ name, onOpen }: { name: string; onOpen: () => void }) {
  const [isRenaming, setRenaming] = useState(false);
  const { files } = project.value;
  const rename = (typed: string) => {
    renameFile(name, typed);
    setRenaming(false);
  };
  return (
    <li>
      {isRenaming ? (
        <NameField label="File name" name={name} onDone={rename} />
      ) : (
        <button class="file" aria-current={name === shownFile.value} onClick={onOpen}>
          <code>
            <span class="muted">{folderOf(name)}</span>
            {baseName(name)}
          </code>
        </button>
      )}
      <IconButton
        icon="up"
        label={`Move ${name} up`}
        inactive={name === files[0]?.name}
        onClick={() => moveFile(name, -1)}
      />
      <IconButton
        icon="down"
        label={`Move ${name} down`}
        inactive={name === files.at(-1)?.name}
        onClick={() => moveFile(name, 1)}
      />
      <IconButton icon="pencil" label={`Rename ${name}`} onClick={() => setRenaming(true)} />
      <IconButton
        icon="trash"
        label={`Remove ${name}`}
        inactive={files.length === 1}
        onClick={() => removeFile(name)}
      />
    </li>
  );
}

export function FileList({ onClose }: { onClose: () => void }) {
  const [query, setQuery] = useState("");
  const names = project.value.files.map(({ name }) => name);
  const { shown, pager } = usePages(names.filter(matcher(query)), PAGE, "files", query);
  const open = (name: string) => {
    shownFile.value = name;
    onClose();
  };
  return (
    <div class="file-list">
      <div class="toolbar">
        <FileButton label="Add files" onFiles={addFiles} />
        <FileButton label="Add a folder" folder onFiles={addFiles} />
        {(names.length > MANY || query) && (
          <Search label="Search files" value={query} onInput={setQuery} />
        )}
      </div>
      <ul aria-label="Files of the project">
        {shown.map((name) => (
          <Item key={name} name={name} onOpen={() => open(name)} />
        ))}
      </ul>
      {pager}
    </div>
  );
}
