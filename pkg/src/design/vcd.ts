/** The Value Change Dump format of IEEE 1364, which waveform viewers read. */
import type { Design } from "../result.js";
import { joinPath } from "./names.js";
import { selectTrace, type PropertyChoice, type Traced } from "./select.js";
import { guessEdge, readBuses, type Bus } from "./waveform.js";

const STEP_TIME = 10;

/** Viewers recurse over scopes, and so do we. Further dots stay in the variable's name. */
const MAX_SCOPE_DEPTH = 64;

interface Variable {
  bus: Bus;
  code: string;
  /** For a clock, its value just after the edge that begins a step. */
  active?: "0" | "1";
}

interface Scope {
  variables: Map<string, Variable>;
  scopes: Map<string, Scope>;
}

/** A trace as VCD, with step n at 10n ns. By default, that of the first unsafe property. */
export function toVcd(result: Traced, property?: PropertyChoice): string {
  const { trace } = selectTrace(result, property);
  const variables = readBuses(result, trace).map(({ bus, layout }, at): Variable => {
    const code = identifierCode(at + 1);
    if (bus.kind !== "clock") return { bus, code };
    const literalAt = (column = -1) => result.signals[column]?.literal;
    const clock = result.design?.clocks.find(
      ({ input }) => literalAt(input) === literalAt(layout.bits[0]?.column),
    );
    const edge = clock?.edge ?? (layout.kind === "input" ? guessEdge(bus) : "posedge");
    return { bus, code, active: edge === "negedge" ? "0" : "1" };
  });
  if (!variables.some(({ active }) => active)) {
    const bus: Bus = { name: "kstep_clock", kind: "clock", width: 1, offset: 0, values: [] };
    variables.unshift({ bus, code: identifierCode(0), active: "1" });
  }
  const { loopStart } = trace;
  if (loopStart !== undefined) {
    const values = trace.steps.map((_, step) => (step < loopStart ? "0" : "1"));
    const bus: Bus = { name: "kstep_loop", kind: "wire", width: 1, offset: 0, values };
    variables.unshift({ bus, code: identifierCode(variables.length + 1) });
  }
  return [
    "$version kstep $end",
    "$timescale 1ns $end",
    declare("top", buildScopes(variables, result.design)),
    "$enddefinitions $end",
    ...trace.steps.map((_, step) => dumpStep(variables, step)),
    `#${trace.steps.length * STEP_TIME}`,
    "",
  ].join("\n");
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
    const parts = split(name);
    // The dots in a generated name belong to a file name or a position in it.
    const isPath = !name.includes("$") && !/\s/.test(name) && !parts.includes("");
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
  const declarations = [...variables].map(([leaf, { bus, code }]) => {
    const type = bus.kind === "register" ? "reg" : "wire";
    const range = bus.width > 1 ? ` [${bus.offset + bus.width - 1}:${bus.offset}]` : "";
    return `$var ${type} ${bus.width} ${code} ${leaf}${range} $end`;
  });
  const inner = [...scopes].map(([part, scope]) => declare(part, scope));
  return [`$scope module ${name} $end`, ...declarations, ...inner, "$upscope $end"].join("\n");
}

function dumpStep(variables: Variable[], step: number): string {
  const atEdge: string[] = [];
  const halfway: string[] = [];
  for (const { bus, code, active } of variables) {
    const value = bus.values[step];
    if (active) {
      atEdge.push(active + code);
      halfway.push((active === "1" ? "0" : "1") + code);
    } else if (value !== undefined && (step === 0 || value !== bus.values[step - 1])) {
      atEdge.push(bus.width > 1 ? `b${value} ${code}` : value + code);
    }
  }
  const time = step * STEP_TIME;
  const changes = step === 0 ? ["$dumpvars", ...atEdge, "$end"] : atEdge;
  return [`#${time}`, ...changes, `#${time + STEP_TIME / 2}`, ...halfway].join("\n");
}
