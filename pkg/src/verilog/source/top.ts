/** Chooses the top module, and the definitions that it needs. */
import { DesignError } from "../design-error.js";
import { bindsOf, headerOf, instancesOf, mentionsOf, propertiesOf, type Unit } from "./outline.js";

export interface Selection {
  top: Unit;
  /** Modules that are there only for their `bind`, and are elaborated beside the top. */
  binders: Unit[];
  units: Unit[];
}

export function selectUnits(all: Unit[], wanted: string | undefined): Selection {
  const named = new Map<string, Unit[]>();
  for (const unit of all)
    if (unit.name !== undefined) named.set(unit.name, [...(named.get(unit.name) ?? []), unit]);
  const modules = all.filter(({ kind }) => kind === "module");
  const instances = new Map(all.map((unit) => [unit, instancesOf(unit)]));
  const binds = new Map(all.map((unit) => [unit, bindsOf(unit)]));
  const usedBy = (units: Unit[]) =>
    new Set(
      units.flatMap((unit) =>
        [...(instances.get(unit) ?? [])].filter((name) => name !== unit.name),
      ),
    );
  const used = usedBy(all);
  const binders = modules.filter((unit) => !used.has(unit.name ?? "") && isBinder(unit, named));
  const outside = [...all.filter(({ kind }) => kind === "bind"), ...binders];

  /** With all that they lead to, and what is bound into any of that. */
  const closure = (start: Unit[], leadsTo: (unit: Unit) => Iterable<string>) => {
    const found = new Set(start);
    for (const unit of found) {
      for (const name of leadsTo(unit)) for (const each of named.get(name) ?? []) found.add(each);
      for (const each of outside)
        if (binds.get(each)?.some(({ target }) => target === unit.name)) found.add(each);
    }
    return found;
  };

  let top = modules.find(({ name }) => name === wanted);
  if (wanted === undefined) {
    const designs = modules.filter((unit) => !isTestbench(unit) && !binders.includes(unit));
    const inner = usedBy(all.filter((unit) => !isTestbench(unit)));
    const roots = designs.filter(({ name = "" }) => !inner.has(name));
    const checked = roots.filter((root) =>
      [...closure([root], (unit) => instances.get(unit) ?? [])].some(
        (unit) => propertiesOf(unit).length > 0,
      ),
    );
    const [first, rival] = new Map(checked.map((unit) => [unit.name, unit])).values();
    if (rival) {
      const names = checked.map(({ name }) => name).join(" or ");
      throw new DesignError(`Name the top module. It could be ${names}.`, rival.tokens[0]);
    }
    top = first ?? modules.find((unit) => propertiesOf(unit).length > 0) ?? roots[0] ?? modules[0];
  }
  if (top === undefined) throw noSuchModule(wanted, modules);

  const kept = closure([top, ...all.filter(({ kind }) => kind === "declarations")], mentionsOf);
  // A bind whose target is nowhere may be mistyped, and slang must see it to say so.
  const isLost = (unit: Unit) => binds.get(unit)?.some(({ target }) => !named.has(target));
  for (const unit of closure(outside.filter(isLost), mentionsOf)) kept.add(unit);
  return {
    top,
    binders: binders.filter((unit) => kept.has(unit) && unit !== top),
    units: all.filter((unit) => kept.has(unit)),
  };
}

function noSuchModule(wanted: string | undefined, modules: Unit[]): DesignError {
  if (wanted === undefined || modules.length === 0) return new DesignError("There is no module.");
  const names = modules.slice(0, 12).map(({ name }) => name);
  return new DesignError(`There is no module ${wanted}. The files have ${names.join(", ")}.`);
}

function isBinder(unit: Unit, named: Map<string, Unit[]>): boolean {
  const binds = bindsOf(unit);
  return (
    headerOf(unit).ports === undefined &&
    binds.length > 0 &&
    [...instancesOf(unit)].every(
      (name) => binds.some(({ module }) => module === name) || !named.has(name),
    ) &&
    propertiesOf(unit).length === 0
  );
}

/** A module without ports that lets time pass. */
function isTestbench(unit: Unit): boolean {
  const { tokens } = unit;
  const waits = (text: string, at: number) =>
    /^(\$finish|\$stop|\$dumpvars|forever|wait)$/.test(text) ||
    (text === "#" && /^([;)]|begin|end|else|always|initial)$/.test(tokens[at - 1]?.text ?? ""));
  return (
    unit.kind === "module" &&
    headerOf(unit).ports === undefined &&
    tokens.some(({ text }, at) => waits(text, at))
  );
}
