import { useLayoutEffect, useRef } from "preact/hooks";

interface NameFieldProps {
  label: string;
  name: string;
  /** Gets the old name after `Escape`. */
  onDone: (name: string) => void;
}

/** Takes the place of a name while it is changed. */
export function NameField({ label, name, onDone }: NameFieldProps) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.setSelectionRange(name.lastIndexOf("/") + 1, name.search(/(\.\w+)?$/));
  }, []);
  return (
    <input
      ref={field}
      type="text"
      class="name-field"
      aria-label={label}
      spellcheck={false}
      defaultValue={name}
      onBlur={({ currentTarget }) => onDone(currentTarget.value.trim())}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") currentTarget.value = name;
        if (key === "Escape" || key === "Enter") currentTarget.blur();
      }}
    />
  );
}
