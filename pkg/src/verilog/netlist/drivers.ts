/** Gives every bit of every wire one value, from those that blocks and assignments drive it with. */
import { DesignError, Faults } from "../design-error.js";
import type { Logic } from "./logic.js";
import { FLOATING, ONE, UNKNOWN, ZERO } from "./netlist.js";
import type { Bit, Driver, Netlist, Wire } from "./netlist.js";
import { isUndefined } from "./words.js";

/** The value of a net that no driver holds. */
const PULLS: Record<string, Bit> = { tri0: ZERO, tri1: ONE, supply0: ZERO, supply1: ONE };

/** Gives the bits of the wires that nothing drives. */
export function assignDrivers(logic: Logic): Set<Bit> {
  const { netlist } = logic;
  const byNet = new Map<Bit, Driver[]>();
  for (const driver of netlist.drivers) {
    // `assign w = w` drives nothing.
    if (netlist.net(driver.value) === netlist.net(driver.target)) continue;
    const known = byNet.get(netlist.net(driver.target));
    if (known) known.push(driver);
    else byNet.set(netlist.net(driver.target), [driver]);
  }
  // Ports that go both ways have joined their nets already, and any of them may have the type.
  const netTypes = new Map(netlist.netTypes.map(([bit, type]) => [netlist.net(bit), type]));

  const undriven = new Set<Bit>();
  const shared: [Bit, Driver[]][] = [];
  const faults = new Faults();
  const roots = netlist.wires.map(({ bits }) => bits.filter((bit) => netlist.net(bit) === bit));
  for (const [rank, wire] of netlist.wires.entries()) {
    const own = roots[rank] ?? [];
    netlist.here = wire.variable.source;
    const values = own.map((bit) => {
      const drivers = byNet.get(bit) ?? [];
      const netType = netTypes.get(bit);
      if (netType?.startsWith("supply")) return PULLS[netType] ?? ZERO;
      if (drivers.length > 1 && drivers.every(({ mayShare }) => mayShare)) {
        wire.isHidden = true;
        return (
          logic.netlist.addCell("conflict", [[bit]], 1, { source: drivers[1]?.source }).output[0] ??
          bit
        );
      }
      if (drivers.length > 1 && !/^(w|tri)(and|or)$/.test(netType ?? ""))
        shared.push([bit, drivers]);
      if (drivers.length > 1 || netType !== undefined) return resolve(logic, drivers, netType);
      const initial = wire.initial[bit - (wire.bits[0] ?? 0)];
      if (drivers.length === 0 && initial === undefined) undriven.add(bit);
      return drivers[0]?.value ?? initial ?? (wire.isNet ? FLOATING : UNKNOWN);
    });
    faults.attempt(() => connect(netlist, wire, own, values, byNet));
  }
  const variables = new Set(
    shared.flatMap(([bit]) => (netlist.ownerOf(bit)?.isNet ? [] : netlist.net(bit))),
  );
  const reported = new Set<Wire | undefined>();
  for (const [bit, drivers] of shared) {
    // A register that holds the value of the disputed net must not count as floating for that.
    const isDisputed = (net: Bit) => net === netlist.net(bit) || variables.has(net);
    const firm = drivers.filter(({ value }) => !mayFloat(netlist, value, isDisputed));
    const isOneValue = firm.every(
      ({ value }) => netlist.net(value) === netlist.net(firm[0]?.value ?? 0),
    );
    const wire = netlist.ownerOf(bit);
    if (isOneValue || reported.has(wire)) continue;
    reported.add(wire);
    const place = firm.findLast(({ source }) => source)?.source ?? wire?.variable.source;
    faults.add({
      severity: "error",
      message: `${netlist.nameOfBit(bit)} has more than one driver.`,
      ...place,
    });
  }
  faults.throwIfAny();
  return undriven;
}

function connect(
  netlist: Netlist,
  wire: Wire,
  bits: Bit[],
  values: Bit[],
  byNet: Map<Bit, Driver[]>,
): void {
  const open = values.filter(isUndefined);
  const buffered =
    open.length > 0
      ? netlist.addCell("buffer", [open], open.length, { wire }).output.values()
      : undefined;
  for (const [at, bit] of bits.entries()) {
    const value = values[at] ?? UNKNOWN;
    if (netlist.net(value) === bit) {
      const message = `There is a combinational loop through ${netlist.nameOfBit(bit)}.`;
      throw new DesignError(message, byNet.get(bit)?.[0]?.source);
    }
    netlist.alias(bit, isUndefined(value) ? (buffered?.next().value ?? value) : value);
  }
}

/** A net is z where no driver holds it, and x where its drivers disagree. */
function resolve(logic: Logic, drivers: Driver[], netType = "wire"): Bit {
  let [high, low] = [ZERO, ZERO];
  for (const { value } of drivers) {
    const holds = logic.not(logic.bit("floating", [[value]]));
    const [level = value] = isUndefined(value) ? logic.cell("buffer", [[value]], 1) : [];
    high = logic.or(high, logic.and(holds, level));
    low = logic.or(low, logic.and(holds, logic.not(level)));
  }
  let held = logic.mux(logic.and(high, low), [UNKNOWN], [high]);
  if (netType.endsWith("and")) held = [logic.not(low)];
  else if (netType.endsWith("or")) held = [high];
  return logic.mux(logic.or(high, low), held, [PULLS[netType] ?? FLOATING])[0] ?? UNKNOWN;
}

/** Whether a z can reach a bit, by a way that does not lead through a net to avoid. */
function mayFloat(netlist: Netlist, start: Bit, avoids: (net: Bit) => boolean): boolean {
  const nets = new Set([netlist.net(start)]);
  for (const net of nets) {
    const cell = netlist.cellOf(net);
    if (cell === undefined || avoids(net) || !/^(ite|buffer|state|register)$/.test(cell.kind))
      continue;
    for (const bits of cell.inputs.slice(cell.kind === "ite" ? 1 : 0))
      nets.add(netlist.net(bits[netlist.indexOf(net)] ?? ZERO));
  }
  return nets.has(FLOATING);
}
