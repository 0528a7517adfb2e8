/** The URL's fragment names a view, or holds a model to check or a lesson. */
import { signal } from "@preact/signals";
import { isLink } from "./check/link.js";
import { openLink } from "./check/state.js";
import { isLessonLink } from "./learn/link.js";
import { openLessonLink } from "./learn/state.js";

export const VIEWS = ["check", "learn", "race"] as const;
export type View = (typeof VIEWS)[number];

export const view = signal<View>("check");

function readAddress(): void {
  const fragment = location.hash.slice(1);
  view.value = VIEWS.find((name) => name === fragment.split("&")[0]) ?? "check";
  if (isLink(fragment)) openLink(fragment);
  if (isLessonLink(fragment)) openLessonLink(fragment);
}

export function followAddress(): void {
  readAddress();
  addEventListener("hashchange", readAddress);
}
