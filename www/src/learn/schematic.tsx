/** The circuit itself: its latches, their resets and next values, and P. */
import { Fragment } from "preact";
import { formatCount } from "../common/format.js";
import { MAX_GATES } from "./equations.js";
import type { Lesson } from "./lesson.js";

export function Schematic({ lesson: { circuit, equations } }: { lesson: Lesson }) {
  const others = equations && [
    ["P", equations.property],
    ...equations.constraints.map((formula) => ["Assumed", formula]),
    ...equations.shared,
    ...(circuit?.inputs.length
      ? [["Inputs", circuit.inputs.map(({ name }) => name).join(", ")]]
      : []),
  ];
  return (
    <section class="card schematic" aria-label="The circuit">
      <header>
        <h2>The circuit</h2>
        <span class="muted">¬ not, ∧ and, ∨ or, ⊕ xor</span>
      </header>
      {equations ? (
        <div class="scroller" tabIndex={0} role="group" aria-label="Equations">
          <table class="path">
            <thead>
              <tr>
                <th scope="col">Latch</th>
                <th scope="col">At reset</th>
                <th scope="col">Next value</th>
              </tr>
            </thead>
            <tbody>
              {equations.latches.map(({ name, reset, next }, index) => (
                <tr key={index}>
                  <th scope="row">
                    <code>{name}</code>
                  </th>
                  <td>
                    <code>{reset}</code>
                  </td>
                  <td>
                    <code>{next}</code>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          <dl>
            {others?.map(([name, formula], index) => (
              <Fragment key={index}>
                <dt>{name}</dt>
                <dd>
                  <code>{formula}</code>
                </dd>
              </Fragment>
            ))}
          </dl>
        </div>
      ) : (
        <p class="empty">It has more than {formatCount(MAX_GATES)} gates, too many to write out.</p>
      )}
    </section>
  );
}
