/** Gives each instance its own wires and cells. Nothing is optimised, so nothing is lost. */
import { DesignError } from "../design-error.js";
import type { Span } from "../source/statements.js";
import { constantBits, FLOATING, lineOf, Netlist, ONE } from "./netlist.js";
import type { Bit, Cell, Memory, Wire } from "./netlist.js";
import type { RtlilCell, RtlilModule, SignalSpec } from "./rtlil.js";

const MAX_BITS = 8_000_000;
const MAX_DEPTH = 256;

/** `wrapper` holds the one instance of the top module. */
export function flatten(
  modules: Map<string, RtlilModule>,
  wrapper: string,
  locate: (src: string | undefined) => Span | undefined,
  counters: Set<string>,
): Netlist {
  const netlist = new Netlist();

  const connect = (left: Bit[], right: Bit[]) => {
    for (const [at, bit] of left.entries()) {
      const other = right[at];
      if (other === undefined) continue;
      if (Math.min(bit, other) > FLOATING) netlist.join(bit, other);
      else netlist.ties.push([Math.max(bit, other), Math.min(bit, other)]);
    }
  };

  const declare = (module: RtlilModule, instance: string[]): Map<string, Wire> => {
    const labels = new Set(module.cells.map(({ name }) => `${name}_EN`));
    const rank = (port: number) => port || Infinity;
    const wires = new Map<string, Wire>();
    for (const [name, given] of [...module.wires].sort(
      (a, b) => rank(a[1].port) - rank(b[1].port) || 0,
    )) {
      const wire: Wire = {
        path: [...instance, plain(name)],
        span: locate(given.attributes.get("src")),
        isPublic: name.startsWith("\\") && !name.includes("$func$") && !labels.has(name),
        isCounter: counters.has(plain(name).replace(/.*\./, "")),
        bits: [],
        offset: given.ascending ? 0 : given.offset,
        direction: instance.length === 0 ? given.direction : undefined,
      };
      if (netlist.size + given.width > MAX_BITS) {
        throw new DesignError(
          `The design has more than the limit of ${MAX_BITS} wires.`,
          lineOf(wire),
        );
      }
      const initial = constantBits(given.attributes.get("init") ?? "");
      for (let at = 0; at < given.width; at++) {
        const bit = netlist.newBit(wire);
        const value = initial[at];
        wire.bits.push(bit);
        if (value !== undefined && value <= ONE) netlist.initial.set(bit, value);
      }
      wires.set(name, wire);
      netlist.wires.push(wire);
    }
    return wires;
  };

  const instantiate = (module: RtlilModule, instance: string[]): Map<string, Wire> => {
    const wires = declare(module, instance);
    const bitsOf = (signal: SignalSpec): Bit[] =>
      signal.flatMap((part) =>
        typeof part === "string"
          ? constantBits(part)
          : (wires.get(part.wire)?.bits.slice(part.from, part.to) ?? []),
      );
    const memories = new Map<string, Memory>();
    for (const [name, { attributes, ...shape }] of module.memories) {
      const span = locate(attributes.get("src"));
      memories.set(name, {
        path: [...instance, plain(name)],
        span,
        ...shape,
        writes: [],
        inits: [],
      });
    }
    for (const [left, right] of module.connections) connect(bitsOf(left), bitsOf(right));
    for (const given of module.cells) {
      const span = locate(given.attributes.get("src"));
      const inner = modules.get(given.type);
      if (inner === undefined) {
        const memory = memories.get(given.parameters.get("MEMID") ?? "");
        const cell = { ...primitive(given, bitsOf), instance, span, memory };
        netlist.cells.push(cell);
        if (cell.type === "$memwr_v2") memory?.writes.push(cell);
        if (cell.type === "$meminit_v2") memory?.inits.push(cell);
        continue;
      }
      if (instance.length >= MAX_DEPTH) {
        throw new DesignError("This module instantiates itself without end.", lineOf({ span }));
      }
      const ports = instantiate(inner, [...instance, plain(given.name)]);
      for (const [name, signal] of given.ports)
        connect(ports.get(`\\${name}`)?.bits ?? [], bitsOf(signal));
    }
    return wires;
  };

  const top = modules.get(modules.get(wrapper)?.cells[0]?.type ?? "");
  if (top === undefined) throw new Error("Yosys wrote no top module.");
  instantiate(top, []);
  for (const [bit, value] of [...netlist.initial]) netlist.initial.set(netlist.net(bit), value);
  return netlist;
}

function plain(name: string): string {
  return name.replace(/^\\/, "");
}

function primitive(
  { type, name, parameters, attributes, ports }: RtlilCell,
  bitsOf: (signal: SignalSpec) => Bit[],
): Omit<Cell, "instance" | "span"> {
  const inputs = new Map([...ports].map(([key, signal]) => [key, bitsOf(signal)]));
  const outputName = type.startsWith("$memrd") ? "DATA" : inputs.has("Q") ? "Q" : "Y";
  const output = inputs.get(outputName) ?? [];
  inputs.delete(outputName);
  const serial = Number(/\d*$/.exec(name)?.[0]);
  return {
    type,
    serial,
    parameters,
    attributes,
    inputs,
    output,
    ...(name.startsWith("\\") && { label: plain(name) }),
  };
}
