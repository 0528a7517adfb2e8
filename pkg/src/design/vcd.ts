/** The Value Change Dump format of IEEE 1364, which waveform viewers read. */
import type { Design } from "../result.js";
import { joinPath } from "./names.js";
import { selectTrace, type PropertyChoice, type Traced } from "./select.js";
import { guessEdge, readBuses, type Bus } from "./waveform.js";

const STEP_TIME = 10;

/** Beside a Verilog design's top module, for the signals that are not the designer's. */
const HELPER_SCOPE = "kstep";

/** Ends the name of a wire beside each signal that does not repeat. It is 1 in the loop. */
const OUTSIDE_LOOP = "_outside_loop";

/** Viewers recurse over scopes, and so do we. Further dots stay in the variable's name. */
const MAX_SCOPE_DEPTH = 64;

interface Variable {
  bus: Bus;
  code: string;
  path?: readonly string[] | undefined;
  /** It shows the name of an enum's member, as text. */
  isLabel?: boolean;
  /** For a clock, its value just after the edge that begins a step. */
  active?: "0" | "1";
}

interface Scope {
  variables: Map<string, Variable>;
  scopes: Map<string, Scope>;
}

/** A trace as VCD, with step n at 10n ns. By default, that of the first unsafe property. */
export function toVcd(result: Traced, property?: PropertyChoice): string {
  const { trace, property: failure } = selectTrace(result, property);
  let count = 0;
  const nextCode = () => identifierCode(++count);
  const variables = readBuses(result, trace).flatMap(({ bus, layout, path }): Variable[] => {
    const variable = { bus, path, code: nextCode() };
    if (bus.labels) {
      const labelPath = path?.with(-1, `${path.at(-1)}_name`);
      return [variable, { bus, path: labelPath, code: nextCode(), isLabel: true }];
    }
    if (bus.kind !== "clock") return [variable];
    const literalAt = (column = -1) => result.signals[column]?.literal;
    const clock = result.design?.clocks.find(
      ({ input }) => literalAt(input) === literalAt(layout.bits[0]?.column),
    );
    const edge = clock?.edge ?? (layout.kind === "input" ? guessEdge(bus) : "posedge");
    return [{ ...variable, active: edge === "negedge" ? "0" : "1" }];
  });
  const helper = { width: 1, offset: 0, isHelper: true };
  if (!variables.some(({ active }) => active)) {
    const bus: Bus = { ...helper, name: "kstep_clock", kind: "clock", values: [] };
    variables.unshift({ bus, code: identifierCode(0), active: "1" });
  }
  const { loopStart } = trace;
  if (loopStart !== undefined) {
    const values = trace.steps.map((_, step) => (step < loopStart ? "0" : "1"));
    variables.unshift({
      bus: { ...helper, name: "kstep_loop", kind: "wire", values },
      code: nextCode(),
    });
    for (const { bus, path } of variables.filter(
      (each) => each.bus.isOutsideLoop && !each.isLabel,
    )) {
      const name = `${bus.name}${OUTSIDE_LOOP}`;
      variables.push({
        bus: { name, kind: "wire", width: 1, offset: 0, values, isHelper: bus.isHelper === true },
        path: path?.with(-1, `${path.at(-1)}${OUTSIDE_LOOP}`),
        code: nextCode(),
      });
    }
  }
  const { startStep, markedStep = Infinity } = failure as {
    startStep?: number;
    markedStep?: number;
  };
  if (startStep !== undefined) {
    const values = trace.steps.map((_, step) =>
      step < startStep || step > markedStep ? "0" : "1",
    );
    const bus: Bus = { ...helper, name: "kstep_attempt", kind: "wire", values };
    variables.unshift({ bus, code: nextCode() });
  }
  return [
    "$version kstep $end",
    "$timescale 1ns $end",
    ...declareRoots(variables, result),
    "$enddefinitions $end",
    ...trace.steps.map((_, step) => dumpStep(variables, step)),
    `#${trace.steps.length * STEP_TIME}`,
    "",
  ].join("\n");
}

function declareRoots(variables: Variable[], { top, design }: Traced): string[] {
  if (top === undefined) return [declare("top", buildScopes(variables, design))];
  const own = variables.filter(({ bus }) => !bus.isHelper);
  const helpers = variables.filter(({ bus }) => bus.isHelper);
  return [
    declare(toToken(top), buildScopes(own, design)),
    declare(top === HELPER_SCOPE ? `${top}_helpers` : HELPER_SCOPE, buildScopes(helpers, design)),
  ];
}

/** Letters only, so that no code reads as a keyword, a time or a value. */
function identifierCode(number: number): string {
  const letter = String.fromCharCode(65 + (number % 26));
  return number < 26 ? letter : identifierCode(Math.floor(number / 26) - 1) + letter;
}

/** VCD cannot quote: a space would end the name, and `$end` the declaration. */
function toToken(name: string): string {
  return name.replace(/[\s\p{Cc}]/gu, "_").replace(/^\$|\$(?=end)/g, "_");
}

/** A `.ywa` map tells the dots that end an instance's name from those within a name. */
function splitter(design: Design | undefined): (name: string) => string[] {
  const stated = new Map<string, string[]>();
  for (const { path } of design ? [...design.inits, ...design.inputs] : []) {
    const leaf = path.length - (/^\\?\[\d+\]$/.test(path.at(-1) ?? "") ? 2 : 1);
    // Instances are split like those of signals that the map leaves out, to share their scopes.
    const scopes = leaf > 0 ? joinPath(path.slice(0, leaf)).split(".") : [];
    stated.set(joinPath(path), [...scopes, joinPath(path.slice(leaf))]);
  }
  return (name) => stated.get(name) ?? name.split(".");
}

function buildScopes(variables: Variable[], design: Design | undefined): Scope {
  const split = splitter(design);
  const newScope = (): Scope => ({ variables: new Map(), scopes: new Map() });
  const top = newScope();
  const repeats = new Map<string, number>();
  for (const variable of variables) {
    const { name } = variable.bus;
    const parts = variable.path ?? split(name);
    // The dots in a generated name belong to a file name or a position in it.
    const isPath =
      variable.path ?? (!name.includes("$") && !/\s/.test(name) && !parts.includes(""));
    const path = isPath ? parts.slice(0, Math.min(parts.length - 1, MAX_SCOPE_DEPTH)) : [];
    let scope = top;
    for (const part of path.map(toToken)) {
      const inner = scope.scopes.get(part) ?? newScope();
      scope.scopes.set(part, inner);
      scope = inner;
    }
    const leaf = toToken(parts.slice(path.length).join("."));
    let distinct = leaf;
    while (scope.variables.has(distinct)) {
      const count = (repeats.get(name) ?? 1) + 1;
      repeats.set(name, count);
      distinct = `${leaf}_${count}`;
    }
    scope.variables.set(distinct, variable);
  }
  return top;
}

function declare(name: string, { variables, scopes }: Scope): string {
  const declarations = [...variables].map(([leaf, { bus, code, isLabel }]) => {
    // IEEE 1364 has no such type, but GTKWave and Surfer read it.
    if (isLabel) return `$var string 1 ${code} ${leaf} $end`;
    const type = bus.kind === "register" ? "reg" : "wire";
    const { left = bus.offset + bus.width - 1, right = bus.offset } = bus;
    const range = bus.width > 1 || (bus.left ?? 0) !== 0 ? ` [${left}:${right}]` : "";
    return `$var ${type} ${bus.width} ${code} ${leaf}${range} $end`;
  });
  const inner = [...scopes].map(([part, scope]) => declare(part, scope));
  return [`$scope module ${name} $end`, ...declarations, ...inner, "$upscope $end"].join("\n");
}

function dumpStep(variables: Variable[], step: number): string {
  const atEdge: string[] = [];
  const halfway: string[] = [];
  for (const { bus, code, active, isLabel } of variables) {
    const value = bus.values[step];
    if (active) {
      atEdge.push(active + code);
      halfway.push((active === "1" ? "0" : "1") + code);
    } else if (value !== undefined && (step === 0 || value !== bus.values[step - 1])) {
      if (isLabel) atEdge.push(`s${toToken(bus.labels?.[value] ?? value)} ${code}`);
      else atEdge.push(bus.width > 1 ? `b${value} ${code}` : value + code);
    }
  }
  const time = step * STEP_TIME;
  const changes = step === 0 ? ["$dumpvars", ...atEdge, "$end"] : atEdge;
  return [`#${time}`, ...changes, `#${time + STEP_TIME / 2}`, ...halfway].join("\n");
}
