/** The frames, their clauses and the waiting states at one moment. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula } from "../common/formula.js";
import { frameName } from "./narrate.js";
import type { Addition, Moment, State } from "./replay.js";

function AdditionCell({
  addition,
  level,
  latest,
}: {
  addition: Addition;
  level: number;
  latest: boolean;
}) {
  const { clause, from, to } = addition;
  if (level < from || level > to) return <td />;
  return (
    <td class={latest ? "latest" : ""}>
      {level <= clause.replacedUpTo ? <s>{clause.name}</s> : clause.name}
    </td>
  );
}

export function Frames({ moment }: { moment: Moment }) {
  const { additions, frontier, fixedPoint, clause } = moment;
  const levels = Array.from({ length: frontier + 2 }, (_, level) => level);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ left: scroller.current.scrollWidth });
  }, [additions.length]);

  return (
    <section class="card">
      <header>
        <h2>Frames</h2>
        <span class="muted">
          Fᵢ covers all states reachable in i steps. Each column adds a clause.
        </span>
      </header>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="Frames">
        <table class="frames">
          <tbody>
            {levels.map((level) => (
              <tr
                key={level}
                class={level === fixedPoint || level - 1 === fixedPoint ? "agrees" : ""}
              >
                <th scope="row">
                  {frameName(level)} {level === frontier && <span class="frontier">k</span>}
                </th>
                <td>{level === 0 ? "I" : "P"}</td>
                {additions.map((addition, index) => (
                  <AdditionCell
                    key={index}
                    {...{ addition, level }}
                    latest={clause !== undefined && index === additions.length - 1}
                  />
                ))}
                <td class="rest" />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {moment.clauses.length > 0 && (
        <ul class="lemmas" aria-label="Clauses">
          {moment.clauses.map((one) => (
            <li key={one.name} class={one === clause ? "latest" : ""}>
              <strong>{one.replacedUpTo >= one.level ? <s>{one.name}</s> : one.name}</strong>
              <Formula literals={one.literals} join="or" />
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

function standing({ level }: State, frontier: number): string {
  if (level === undefined) return "just found";
  return level > frontier ? "done" : `level ${level}`;
}

export function WaitingStates({ moment }: { moment: Moment }) {
  const states = [...moment.states].sort((one, other) => (one.level ?? 0) - (other.level ?? 0));
  return (
    <section class="card">
      <header>
        <h2>Waiting states</h2>
        <span class="muted">Each leads to a violation of P. The lowest level goes first.</span>
      </header>
      {states.length === 0 && <p class="empty">No state is waiting.</p>}
      <ul class="states" aria-label="Waiting states">
        {states.map((state) => (
          <li key={state.name} class={state === moment.state ? "latest" : ""}>
            <strong>
              {state.name} <span class="muted">→ {state.successor?.name ?? "¬P"}</span>
            </strong>
            <Formula literals={state.literals} join="and" />
            <span class="tag">{standing(state, moment.frontier)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
