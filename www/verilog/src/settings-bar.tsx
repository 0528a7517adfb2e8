/** How the project is checked: by its fields, or by a task of an `.sby` file. */
import { batch } from "@preact/signals";
import { Select, TimeLimit } from "../../src/common/controls.js";
import { isScript } from "./project/project.js";
import { run } from "./run.js";
import { edit, leadingFile, project, shownFile, tasks } from "./workspace.js";

interface FieldProps {
  label: string;
  name: "top" | "defines" | "parameters" | "reset";
  hint: string;
  title: string;
}

function Field({ label, name, hint, title }: FieldProps) {
  return (
    <label class="field" title={title}>
      <span>{label}</span>
      <input
        type="text"
        spellcheck={false}
        autocapitalize="off"
        placeholder={hint}
        value={project.value[name]}
        onInput={({ currentTarget }) => edit({ [name]: currentTarget.value })}
      />
    </label>
  );
}

function Fields() {
  const { outline, earlier } = run.value;
  const top = (outline ?? earlier)?.top;
  return (
    <>
      <Field
        label="Top"
        name="top"
        hint={top && !project.value.top ? top : "automatic"}
        title="The module to check"
      />
      <Field label="Defines" name="defines" hint="none" title="Macros, as in WIDTH=8 FAST" />
      <Field
        label="Parameters"
        name="parameters"
        hint="as declared"
        title="Of the top module, as in DEPTH=8 FAIR=1"
      />
      <Field
        label="Reset"
        name="reset"
        hint="none"
        title="An expression such as !rst_n. It holds in step 0, in which nothing is checked"
      />
    </>
  );
}

function chooseScript(file: string): void {
  batch(() => {
    edit({ script: file === "" ? undefined : { file } });
    if (file !== "") shownFile.value = leadingFile();
  });
}

export function SettingsBar() {
  const { files, script, timeoutSeconds } = project.value;
  const scripts = files.filter(isScript).map(({ name }) => [name, name] as const);
  const { all, chosen } = tasks.value;
  const describe = ({ name, mode }: (typeof all)[number]) => (mode ? `${name} (${mode})` : name);
  return (
    <div class="bar-row settings">
      {scripts.length > 0 && (
        <Select
          label="Script"
          value={script?.file ?? ""}
          options={[["", "None"], ...scripts]}
          onChange={chooseScript}
        />
      )}
      {script && chosen && (
        <Select
          label="Task"
          value={chosen.name}
          options={all.map((task) => [task.name, describe(task)])}
          onChange={(task) => edit({ script: { ...script, task } })}
        />
      )}
      {!script && <Fields />}
      <TimeLimit
        seconds={timeoutSeconds}
        onChange={(seconds) => edit({ timeoutSeconds: seconds })}
      />
    </div>
  );
}
