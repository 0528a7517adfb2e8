/** The small parts that all three views use. */
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { chosenFiles, type NamedFile } from "./files.js";
import { Icon, type IconName } from "./icon.js";

export type Outcome = "safe" | "unsafe" | "unknown" | "error" | "running";

export const OUTCOME_ICONS: Record<Outcome, IconName> = {
  safe: "check",
  unsafe: "cross",
  unknown: "question",
  error: "warning",
  running: "spinner",
};

export function Badge({ outcome }: { outcome: Outcome }) {
  return (
    <span class={`badge ${outcome}`}>
      <Icon name={OUTCOME_ICONS[outcome]} />
      {outcome}
    </span>
  );
}

export function Notice({ error, children }: { error?: boolean; children: ComponentChildren }) {
  return (
    <p class={`notice ${error ? "unsafe" : "unknown"}`} role={error ? "alert" : "note"}>
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  );
}

interface FileButtonProps {
  label: string;
  onFiles: (files: NamedFile[]) => Promise<void>;
  folder?: boolean;
  primary?: boolean;
}

export function FileButton({ label, onFiles, folder, primary }: FileButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button class={primary ? "primary" : ""} onClick={() => input.current?.click()}>
        <Icon name={folder ? "folder" : "upload"} />
        {label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        {...(folder ? { webkitdirectory: true } : {})}
        onChange={({ currentTarget }) => {
          void onFiles(chosenFiles(currentTarget.files));
          // Otherwise choosing the same file after an edit would fire no event.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange: (value: Value) => void;
}

export function Select<Value extends string>(props: SelectProps<Value>) {
  return (
    <label class="field">
      <span>{props.label}</span>
      <select
        aria-label={props.label}
        value={props.value}
        onChange={(event) => props.onChange(event.currentTarget.value as Value)}
      >
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface SearchProps {
  label: string;
  value: string;
  onInput: (value: string) => void;
}

export function Search({ label, value, onInput }: SearchProps) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}

interface TimeLimitProps {
  seconds: number;
  onChange: (seconds: number) => void;
}

export function TimeLimit({ seconds, onChange }: TimeLimitProps) {
  // A running check redraws the field, which must not undo what is being typed.
  const [draft, setDraft] = useState<string>();
  return (
    <label class="field">
      <span>Time limit (s)</span>
      <input
        type="number"
        required
        min={0.01}
        max={86_400}
        step="any"
        value={draft ?? seconds}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => {
          if (!currentTarget.reportValidity()) return;
          onChange(currentTarget.valueAsNumber);
          setDraft(undefined);
        }}
      />
    </label>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  /** Unlike `disabled`, this keeps the keyboard's focus on the button. */
  inactive?: boolean;
}

export function IconButton({ icon, label, onClick, inactive }: IconButtonProps) {
  return (
    <button
      aria-label={label}
      title={label}
      aria-disabled={inactive}
      onClick={inactive ? undefined : onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

interface DownloadButtonProps {
  label: string;
  /** Tells apart buttons with the same label. */
  of?: string;
  inactive?: boolean;
  onClick: () => void;
}

export function DownloadButton({ label, of, inactive, onClick }: DownloadButtonProps) {
  return (
    <button
      aria-label={`Download ${label}${of ? ` of ${of}` : ""}`}
      aria-disabled={inactive}
      onClick={inactive ? undefined : onClick}
    >
      <Icon name="download" />
      {label}
    </button>
  );
}
