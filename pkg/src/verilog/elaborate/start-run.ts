import { Access, type Mode } from "./access.js";
import type { Design } from "./design.js";
import { evaluate } from "./expressions.js";
import { Flow } from "./flow.js";
import { placeOf } from "./places.js";
import type { Clock, Run } from "./run.js";
import { execute } from "./statements.js";

export interface RunOptions {
  clock?: Clock;
  hasChecks?: boolean;
}

export function startRun(design: Design, kind: Run["kind"], options: RunOptions = {}): Run {
  const { clock, hasChecks = kind !== "initial" } = options;
  const modes: Record<Run["kind"], Mode> = {
    combinational: "combinational",
    continuous: "combinational",
    clocked: "clocked",
    initial: hasChecks ? "clocked" : "initial",
  };
  const access = new Access(design, modes[kind]);
  const run: Run = {
    design,
    access,
    flow: new Flow(design.logic, access.store),
    kind,
    clock,
    history: "unknown",
    hasChecks,
    locals: new Map(),
    guards: [],
    scopes: [],
    implicit: undefined,
    value: (expression) => evaluate(run, expression),
    truth: (expression) => design.logic.any(evaluate(run, expression)),
    place: (expression) => placeOf(run, expression),
    execute: (statement) => execute(run, statement),
  };
  return run;
}
