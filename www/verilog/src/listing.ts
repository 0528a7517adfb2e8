/** The properties of the run as the list has them, and the one whose evidence is shown. */
import { computed, signal } from "@preact/signals";
import { sort } from "d3-array";
import type { ModelProperty } from "kstep/verilog";
import { labelOf } from "../../src/common/property.js";
import { run, type Decided } from "./run.js";
import { lookOf, rankOf, type LookName } from "./words.js";

export interface Entry {
  /** It stays the same through edits elsewhere. */
  key: string;
  statement: ModelProperty;
  isCover: boolean;
  decided: Decided | undefined;
  look: LookName;
}

/** Failures first, the soonest leading as it is nearest to the cause, and the rest as in the source. */
export const entries = computed((): Entry[] => {
  const { outline, earlier, decided, status, task } = run.value;
  const { properties = [], covers = [] } = outline ?? (status === "done" ? {} : (earlier ?? {}));
  const repeats = new Map<string, number>();
  const all = [...properties, ...covers].map((statement, position): Entry => {
    const name = statement.name ?? `${statement.instance ?? ""} ${statement.text}`;
    repeats.set(name, (repeats.get(name) ?? 0) + 1);
    const found = decided.get(labelOf(statement));
    return {
      key: `${name} ${repeats.get(name) ?? 0}`,
      statement,
      isCover: position >= properties.length,
      decided: found,
      look: found ? lookOf(found, task?.depth) : status === "running" ? "checking" : "unknown",
    };
  });
  return sort(
    all,
    ({ look }) => rankOf(look),
    ({ look, decided }) => (look === "unsafe" ? (decided?.markedStep ?? Number.MAX_VALUE) : 0),
  );
});

const chosen = signal<{ key: string; run: number } | undefined>(undefined);

export function choose({ key }: Entry): void {
  chosen.value = { key, run: run.value.number };
}

/** After an edit, a failure is more urgent than an earlier choice that does not fail. */
export const selected = computed(() => {
  const wanted = entries.value.find(({ key }) => key === chosen.value?.key);
  if (wanted && (chosen.value?.run === run.value.number || wanted.look === "unsafe")) return wanted;
  const [first] = entries.value;
  return first?.look === "unsafe" ? first : (wanted ?? first);
});
