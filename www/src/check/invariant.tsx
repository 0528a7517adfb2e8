/** A proof: its clauses by name, and the facts that were checked about them. */
import { formatClause, type Result, type SafeProperty } from "kstep";
import { useMemo, useState } from "preact/hooks";
import { Search } from "../common/controls.js";
import { formatCount, matcher, plural } from "../common/format.js";
import { Formula } from "../common/formula.js";
import { Icon } from "../common/icon.js";
import { usePages } from "../common/pager.js";

function factsOf({ proof }: SafeProperty): [title: string, text: string][] {
  const { depth, exceptInitial, clauses } = proof;
  const steps = plural(depth, "step");
  let initially =
    depth === 1 ? "It holds in every initial state." : `It holds in the first ${steps}.`;
  if (exceptInitial)
    initially = "The property holds from the reset on, the clauses from step 1 on.";
  const earlier = depth === 1 ? "in a step" : `for ${steps} in a row`;
  const parts = clauses.length > 0 ? "the property and these clauses" : "the property alone";
  return [
    ["Initiation", initially],
    ["Consecution", `If it holds ${earlier}, it holds in the next.`],
    ["Safety", `It is made of ${parts}, so it excludes every bad state.`],
  ];
}

export function Invariant({ result, property }: { result: Result; property: SafeProperty }) {
  const [query, setQuery] = useState("");
  const { signals } = result;
  const clauses = useMemo(
    () =>
      property.proof.clauses
        .map((clause) => clause.map((literal) => formatClause({ signals }, [literal])))
        .sort((one, other) => one.length - other.length)
        .map((literals, index) => ({ literals, number: index + 1 })),
    [signals, property.proof],
  );
  const matches = matcher(query.replaceAll("¬", "!"));
  const found = clauses.filter(({ literals }) => matches(literals.join(" ")));
  const { shown, pager } = usePages(found, 40, "clauses");
  const constrained = signals.some(({ kind }) => kind === "constraint");

  return (
    <div class="invariant">
      <div>
        {clauses.length > 0 && (
          <div class="toolbar">
            <Search label="Search clauses" value={query} onInput={setQuery} />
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
        {clauses.length === 0 && <p class="empty">The property is inductive without any clause.</p>}
        {pager}
      </div>
      <div class="facts">
        <h3>What was checked</h3>
        <ul>
          {factsOf(property).map(([title, text]) => (
            <li key={title}>
              <Icon name="check" />
              <span>
                <strong>{title}.</strong> {text}
              </span>
            </li>
          ))}
        </ul>
        <p class="muted">
          A separate checker confirmed this on the original circuit
          {constrained && ", under its constraints"}. The certificate lets any other tool do the
          same.
        </p>
        {clauses.some(({ literals }) => literals.some((name) => name.endsWith("$ninitff"))) && (
          <p class="muted">
            Yosys adds the latch <code>$ninitff</code>, which is 0 in step 0 only.
          </p>
        )}
      </div>
    </div>
  );
}
