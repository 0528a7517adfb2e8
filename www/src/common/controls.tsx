/** The small parts that all views use. */
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { WithAnswer } from "./answer.js";
import { chosenFiles, type NamedFile } from "./files.js";
import { formatCount } from "./format.js";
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

/** The way on for someone whom an error has told that their file is Verilog. */
export function VerilogPointer({ message }: { message: string }) {
  if (!message.includes("Verilog")) return null;
  return (
    <>
      {" "}
      To check Verilog in the browser, open <a href="verilog.html">verilog.html</a>.
    </>
  );
}

export function Problem({ message }: { message: string }) {
  return (
    <Notice error>
      {message}
      <VerilogPointer message={message} />
    </Notice>
  );
}

interface ChipProps {
  name: string;
  detail?: string;
  unused?: boolean;
  onOpen?: () => void;
  onRemove: () => void;
}

/** An item of a list of files. */
export function Chip({ name, detail, unused, onOpen, onRemove }: ChipProps) {
  const label = (
    <>
      <code>{unused ? <s>{name}</s> : name}</code> {detail && <span class="muted">{detail}</span>}
    </>
  );
  return (
    <li class="chip">
      {onOpen ? <button onClick={onOpen}>{label}</button> : <span>{label}</span>}
      <IconButton icon="cross" label={`Remove ${name}`} onClick={onRemove} />
    </li>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, checked, onChange }: CheckboxProps) {
  return (
    <label class="field">
      <input
        type="checkbox"
        checked={checked}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>{label}</span>
    </label>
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
  /** Also called on leaving the field, so in the middle of a click elsewhere: start nothing here. */
  onChange: (seconds: number) => void;
  onEnter?: () => void;
}

const [MIN_SECONDS, MAX_SECONDS] = [0.01, 86_400];
const ANSWER_MS = 6000;

export function TimeLimit({ seconds, onChange, onEnter }: TimeLimitProps) {
  // A running check redraws the field, which must not undo what is being typed.
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  /** A value that is refused gives way to the one in force. */
  function commit({ validity: { valid }, valueAsNumber }: HTMLInputElement): boolean {
    if (!valid) {
      const range = `from ${MIN_SECONDS} to ${formatCount(MAX_SECONDS)} s`;
      setRefusal(`A time limit is ${range}, so it stays at ${seconds} s.`);
      setTimeout(() => setRefusal(undefined), ANSWER_MS);
    } else if (valueAsNumber !== seconds) onChange(valueAsNumber);
    setDraft(undefined);
    return valid;
  }
  return (
    <WithAnswer answer={refusal}>
      <label class="field">
        <span>Time limit (s)</span>
        <input
          type="number"
          required
          min={MIN_SECONDS}
          max={MAX_SECONDS}
          step="any"
          value={draft ?? seconds}
          onInput={({ currentTarget }) => {
            setDraft(currentTarget.value);
            setRefusal(undefined);
          }}
          onChange={({ currentTarget }) => commit(currentTarget)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Enter" && commit(currentTarget)) onEnter?.();
          }}
        />
      </label>
    </WithAnswer>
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

/** One meaning for good: a button that turned into its opposite could do so under a click. */
export function ActionButton(props: IconButtonProps & { primary?: boolean }) {
  const { icon, label, onClick, inactive, primary } = props;
  return (
    <button
      class={primary ? "primary" : ""}
      aria-disabled={inactive}
      onClick={inactive ? undefined : onClick}
    >
      <Icon name={icon} />
      {label}
    </button>
  );
}

interface DownloadButtonProps {
  label: string;
  /** Tells apart buttons with the same label. */
  of?: string;
  title?: string;
  /** Why there is no such file. It disables the button, and answers a click. */
  objection?: string | undefined;
  onClick: () => void;
}

export function DownloadButton({ label, of, title, objection, onClick }: DownloadButtonProps) {
  const [isAsked, setAsked] = useState(false);
  return (
    <WithAnswer answer={isAsked ? objection : undefined}>
      <button
        aria-label={`Download ${label}${of ? ` of ${of}` : ""}`}
        title={objection ?? title}
        aria-disabled={objection !== undefined}
        onClick={objection === undefined ? onClick : () => setAsked(true)}
        onBlur={() => setAsked(false)}
      >
        <Icon name="download" />
        {label}
      </button>
    </WithAnswer>
  );
}
