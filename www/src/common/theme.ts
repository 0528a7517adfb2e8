/** Light or dark: the system's choice, until the visitor makes another. */
import * as v from "valibot";
import { preference } from "./storage.js";

const chosen = preference("localStorage", "kstep.theme", v.picklist(["", "light", "dark"]));

export function restoreTheme(): void {
  document.documentElement.style.colorScheme = chosen.read() ?? "";
}

export function toggleTheme(): void {
  const { style } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = (style.colorScheme || system) === "dark" ? "light" : "dark";
  const theme = other === system ? "" : other;
  style.colorScheme = theme;
  chosen.write(theme);
}
