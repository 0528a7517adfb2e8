/** The files, as tabs over one editor. */
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { IconButton } from "../../../src/common/controls.js";
import { baseName } from "../../../src/common/files.js";
import { formatCount, plural } from "../../../src/common/format.js";
import { Icon } from "../../../src/common/icon.js";
import { newFile, renameFile } from "../files.js";
import { NameField } from "../name-field.js";
import { bytesOf } from "../project/project.js";
import { LOOKS } from "../words.js";
import { opened, project, shownFile, tasks } from "../workspace.js";
import { FileList } from "./file-list.js";
import { marksByFile } from "./marks.js";
import { Source } from "./source.js";

/** Of more files, only those that matter now have a tab. */
const MAX_TABS = 8;

function Tab({ name, label }: { name: string; label: string }) {
  const worst = marksByFile.value.get(name)?.[0];
  const look = worst && LOOKS[worst.look];
  return (
    <button
      title={name}
      aria-pressed={name === shownFile.value}
      onClick={() => (shownFile.value = name)}
    >
      <code>{label}</code>
      <span class={`mark ${look?.tone ?? ""}`}>
        {look && look.tone !== "neutral" && <Icon name={look.icon} />}
      </span>
    </button>
  );
}

function useTabs(): string[] {
  const { files, script } = project.value;
  const visited = useMemo(() => new Set<string>(), [opened.value, script?.file]);
  visited.add(shownFile.value);
  const read = new Set([
    script?.file,
    ...(tasks.value.chosen?.files ?? []).map(({ path }) => path),
  ]);
  const names = files.map(({ name }) => name);
  return names.filter((name) => names.length <= MAX_TABS || visited.has(name) || read.has(name));
}

export function Editor({ isDropTarget }: { isDropTarget: boolean }) {
  const [isNaming, setNaming] = useState(false);
  const [isListed, setListed] = useState(false);
  const { files } = project.value;
  const shown = shownFile.value;
  const file = files.find(({ name }) => name === shown);
  const tabs = useTabs();
  const labelOf = (name: string) =>
    tabs.some((other) => other !== name && baseName(other) === baseName(name))
      ? name
      : baseName(name);

  const strip = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const tab = strip.current?.querySelector<HTMLElement>("[aria-pressed=true]");
    if (tab) strip.current?.scrollTo({ left: tab.offsetLeft - strip.current.clientWidth / 3 });
  }, [shown]);

  const add = () => {
    newFile();
    setNaming(true);
  };
  const rename = (typed: string) => {
    renameFile(shown, typed);
    setNaming(false);
  };
  return (
    <section class="card files" aria-label="Editor">
      <div class="tabs">
        <button aria-expanded={isListed} onClick={() => setListed(!isListed)}>
          <Icon name="list" /> Files <span class="tag">{formatCount(files.length)}</span>
        </button>
        <div class="strip" ref={strip} onDblClick={() => setNaming(true)}>
          {tabs.map((name) =>
            isNaming && name === shown ? (
              <NameField key={name} label="File name" name={name} onDone={rename} />
            ) : (
              <Tab key={name} name={name} label={labelOf(name)} />
            ),
          )}
        </div>
        <IconButton icon="plus" label="New file" onClick={add} />
      </div>
      {isListed && <FileList onClose={() => setListed(false)} />}
      {file?.text !== undefined && <Source name={shown} text={file.text} />}
      {file && file.text === undefined && (
        <p class="empty">
          {shown} is not text. The project keeps its {plural(bytesOf(file).length, "byte")} as they
          are.
        </p>
      )}
      {isDropTarget && <div class="drop-veil">Drop to add to {project.value.name}</div>}
    </section>
  );
}
