/** The frames, their clauses and the waiting states at one moment. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula } from "../common/formula.js";
import { frameName } from "./narrate.js";
import type { Addition, Clause, Moment, State } from "./replay.js";

function AdditionCell({
  addition: { from, to },
  clause,
  level,
  latest,
}: {
  addition: Addition;
  clause: Clause | undefined;
  level: number;
  latest: boolean;
}) {
  if (!clause || level < from || level > to) return <td />;
  return (
    <td class={latest ? "latest" : ""}>
      {level <= clause.replacedUpTo ? <s>{clause.name}</s> : clause.name}
    </td>
  );
}

export function Frames({ moment }: { moment: Moment }) {
  const { additions, frontier, top, fixedPoint, clause } = moment;
  const byName = new Map(moment.clauses.map((one) => [one.name, one]));
  const start = moment.engine === "paper" ? "P" : "all";
  const levels = Array.from({ length: top + 1 }, (_, level) => level);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ left: scroller.current.scrollWidth });
  }, [additions.length]);

  return (
    <section class="card frame-table">
      <header>
        <h2>Frames</h2>
        <span class="muted">A frame is the AND of its row. Each column adds a clause.</span>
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
                <td>{level === 0 ? "initial" : start}</td>
                {additions.map((addition, index) => (
                  <AdditionCell
                    key={index}
                    {...{ addition, level }}
                    clause={byName.get(addition.clause)}
                    latest={clause !== undefined && !moment.again && index === additions.length - 1}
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

function standing({ level }: State, { frontier, engine }: Moment): string {
  if (level === undefined) return "just found";
  return level > frontier && engine === "paper" ? "done" : `level ${level}`;
}

export function WaitingStates({ moment }: { moment: Moment }) {
  const states = [...moment.states].sort((one, other) => (one.level ?? 0) - (other.level ?? 0));
  return (
    <section class="card waiting">
      <header>
        <h2>Waiting states</h2>
        <span class="muted">Each leads to a bad state. The lowest level goes first.</span>
      </header>
      {states.length === 0 && <p class="empty">No state is waiting.</p>}
      <ul class="states" aria-label="Waiting states">
        {states.map((state) => (
          <li key={state.name} class={state === moment.state ? "latest" : ""}>
            <strong>
              {state.name}{" "}
              <span class="muted">
                {state.successor || moment.engine === "paper" ? "→" : "is"}{" "}
                {state.successor?.name ?? "bad"}
              </span>
            </strong>
            <Formula literals={state.literals} join="and" />
            <span class="tag">{standing(state, moment)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
