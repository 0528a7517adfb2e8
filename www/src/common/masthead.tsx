import type { ComponentChildren } from "preact";
import { Icon } from "./icon.js";
import { toggleTheme } from "./theme.js";

export function Masthead({ privacy, children }: { privacy: string; children: ComponentChildren }) {
  return (
    <header class="masthead">
      <span class="brand">
        <Icon name="steps" />
        kstep
      </span>
      {children}
      <span class="privacy">
        <Icon name="lock" /> {privacy}
      </span>
      <button class="quiet" aria-label="Switch between light and dark" onClick={toggleTheme}>
        <Icon name="contrast" />
      </button>
    </header>
  );
}
