/** A proof: its clauses by name, and the facts that were checked about them. */
import {
  formatClause,
  type LivenessProof,
  type Property,
  type Result,
  type SafeProperty,
} from "kstep";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Checkbox, Search } from "../common/controls.js";
import { formatCount, formatList, matcher, plural } from "../common/format.js";
import { Formula } from "../common/formula.js";
import { Icon } from "../common/icon.js";
import { usePages } from "../common/pager.js";
import { isBtor2, titlesOf } from "../common/property.js";

type Proved = Pick<Result, "signals" | "words"> & { properties: Property[] };

function factsOf({ properties }: Proved, { proof }: SafeProperty): [title: string, text: string][] {
  const { depth, exceptInitial, clauses, uninterpreted } = proof;
  const steps = plural(depth, "step");
  let initially =
    depth === 1 ? "It holds in every initial state." : `It holds in the first ${steps}.`;
  if (exceptInitial)
    initially = "The property holds from the reset on, the clauses from step 1 on.";
  const earlier = depth === 1 ? "in a step" : `for ${steps} in a row`;
  const together = proof.properties ?? [];
  const joint = together.length > 1;
  const claimed = joint ? `${formatCount(together.length)} properties` : "the property";
  const parts = clauses.length > 0 ? `${claimed} and these clauses` : `${claimed} alone`;
  const names = formatList(titlesOf(properties, together));
  return [
    ["Initiation", initially],
    ["Consecution", `If it holds ${earlier}, it holds in the next.`],
    [
      "Safety",
      `It is made of ${uninterpreted ? "these clauses, and" : `${parts}, so it`} excludes every bad state.`,
    ],
    ...(uninterpreted ? [["Words as terms", uninterpreted.sentence] as [string, string]] : []),
    ...(joint ? [["Together", `One proof covers ${names}.`] as [string, string]] : []),
  ];
}

/** An `|` between words is in parentheses, and one between literals is not. */
function literalsOf(lemma: string): string[] {
  const literals: string[] = [];
  for (const part of lemma.split(" | ")) {
    const last = literals.at(-1) ?? "";
    const isOpen = last.split("(").length > last.split(")").length;
    literals.push(isOpen ? `${literals.pop() ?? ""} | ${part}` : part);
  }
  return literals;
}

/** As a whole name, `x` finds `x`, `!x` and `x[3]`, but not `x1`. `!x` finds only the negations. */
function clauseMatcher(query: string, whole: boolean): (literals: string[]) => boolean {
  const holdsWords = matcher(query);
  if (!whole) return (literals) => holdsWords(literals.join(" "));
  const words = query.toLowerCase().match(/\S+/g) ?? [];
  return (literals) => {
    const names = literals
      .flatMap((literal) => literal.toLowerCase().split(" "))
      .flatMap((name) => [name, name.replace(/^!/, "")]);
    return words.every((word) =>
      names.some((name) => name === word || name.startsWith(`${word}[`)),
    );
  };
}

function Facts({ facts }: { facts: [title: string, text: string][] }) {
  return (
    <>
      <h3>What was checked</h3>
      <ul>
        {facts.map(([title, text]) => (
          <li key={title}>
            <Icon name="check" />
            <span>
              <strong>{title}.</strong> {text}
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

/** Each is a name, then the two that it conjoins. */
function Gates({ gates }: { gates: string[][] }) {
  const { shown, pager } = usePages(gates, 40, "gates");
  return (
    <details class="gates">
      <summary>The clauses use {plural(gates.length, "gate")} of the proof's own</summary>
      <ul class="clauses" aria-label="Gates">
        {shown.map(([name, ...literals]) => (
          <li key={name}>
            <code>{name} =</code>
            <Formula literals={literals} join="and" />
          </li>
        ))}
      </ul>
      {pager}
    </details>
  );
}

function argumentOf({ method, rounds }: LivenessProof): [title: string, text: string] {
  switch (method) {
    case "k-liveness":
      return [
        "By k-liveness",
        `A counter shows that no run completes more than ${plural(rounds, "round")} of them.`,
      ];
    case "liveness-to-safety":
      return [
        "By liveness to safety",
        "A copy of the state shows that no run closes a loop in which all are met.",
      ];
    case "rlive":
      return [
        "By rlive",
        "The states fall into nested sets. No run leaves one, and each round of the conditions leads further in.",
      ];
  }
}

/** Its invariant is about a monitor beside the model, so it has no clauses to show. */
export function JusticeProof({ proof }: { proof: LivenessProof }) {
  const claim =
    "No run meets the property's conditions, and the fairness constraints, again and again for ever.";
  return (
    <div class="facts">
      <Facts facts={[["No fair loop", claim], argumentOf(proof)]} />
      <p class="muted">A separate checker confirmed this on the original circuit.</p>
    </div>
  );
}

interface InvariantProps {
  result: Proved;
  property: SafeProperty;
  /** Writes a clause's term in other words. */
  spell?: (term: string) => string;
  /** Ends the facts. */
  children?: ComponentChildren;
}

export function Invariant({ result, property, spell = String, children }: InvariantProps) {
  const [query, setQuery] = useState("");
  const [whole, setWhole] = useState(false);
  const { signals } = result;
  const { clauses, gates } = useMemo(() => {
    const own = { ...result, properties: [property] };
    const names = (literals: number[]) =>
      literals.map((literal) => spell(formatClause(own, [literal])));
    // The bits of a word join into one term, such as `count != 5`.
    const terms = (clause: number[]) => formatClause(own, clause).split(" | ").map(spell);
    const lemmas = property.proof.uninterpreted?.lemmas.map(literalsOf);
    return {
      clauses: (lemmas ?? property.proof.clauses.map(isBtor2(result) ? terms : names))
        .sort((one, other) => one.length - other.length)
        .map((literals, index) => ({ literals, number: index + 1 })),
      gates: (property.proof.gates ?? []).map(names),
    };
  }, [signals, property.proof]);
  const matches = clauseMatcher(query.replaceAll("¬", "!"), whole);
  const found = clauses.filter(({ literals }) => matches(literals));
  const { shown, pager } = usePages(found, 40, "clauses", query);
  const mentions = (name: RegExp) =>
    clauses.some(({ literals }) => literals.some((literal) => name.test(literal)));
  const constrained = signals.some(({ kind }) => kind === "constraint");

  return (
    <div class="invariant">
      <div>
        {clauses.length > 0 && (
          <div class="toolbar">
            <Search label="Search clauses" value={query} onInput={setQuery} />
            <Checkbox label="Whole names" checked={whole} onChange={setWhole} />
            <span class="muted" aria-live="polite">
              {query && `${formatCount(found.length)} of `}
              {plural(clauses.length, "clause")}
            </span>
          </div>
        )}
        <ol class="clauses" aria-label="Clauses">
          {shown.map(({ literals, number }) => (
            <li key={number}>
              <span class="muted">{number}</span>
              <Formula literals={literals} join="or" />
            </li>
          ))}
        </ol>
        {clauses.length === 0 && <p class="empty">The proof needs no clause.</p>}
        {pager}
        {gates.length > 0 && <Gates gates={gates} />}
      </div>
      <div class="facts">
        <Facts facts={factsOf(result, property)} />
        <p class="muted">
          A separate checker confirmed this on the original{" "}
          {property.proof.uninterpreted ? "model" : "circuit"}
          {constrained && ", under its constraints"}. {children}
        </p>
        {"top" in result && mentions(/(^|[!.])\$/) && (
          <p class="muted">
            A name with <code>$</code> is a register that kstep adds, as for <code>$past</code>.
          </p>
        )}
        {mentions(/\$ninitff$/) && (
          <p class="muted">
            Yosys adds the latch <code>$ninitff</code>, which is 0 in step 0 only.
          </p>
        )}
      </div>
    </div>
  );
}
