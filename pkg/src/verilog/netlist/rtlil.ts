/** Reads RTLIL, Yosys's own text for a design, once `proc` has left only cells and wires. */

/** Lowest part first. A string is a constant, highest bit first. */
export type SignalSpec = (string | { wire: string; from: number; to: number | undefined })[];

type Attributes = Map<string, string>;

export interface RtlilWire {
  attributes: Attributes;
  width: number;
  offset: number;
  /** Declared as `[0:7]`. */
  ascending: boolean;
  direction: string | undefined;
  /** Its position among the ports. */
  port: number;
}

export interface RtlilMemory {
  attributes: Attributes;
  width: number;
  size: number;
  offset: number;
}

export interface RtlilCell {
  attributes: Attributes;
  type: string;
  name: string;
  /** Bits, highest first, or the text of a string. */
  parameters: Map<string, string>;
  ports: Map<string, SignalSpec>;
}

export interface RtlilModule {
  wires: Map<string, RtlilWire>;
  memories: Map<string, RtlilMemory>;
  cells: RtlilCell[];
  connections: [SignalSpec, SignalSpec][];
}

export function parseRtlil(text: string): Map<string, RtlilModule> {
  const modules = new Map<string, RtlilModule>();
  let module = newModule();
  let cell: RtlilCell | undefined;
  let attributes: Attributes = new Map();
  for (const line of text.split("\n")) {
    const [keyword, ...words] = line.match(/"(?:\\.|[^"\\])*"|\S+/g) ?? [];
    const last = words.at(-1) ?? "";
    const count = (option: string, absent: number) =>
      words.includes(option) ? Number(words[words.indexOf(option) + 1]) : absent;
    switch (keyword) {
      case "attribute":
        attributes.set(words[0]?.slice(1) ?? "", constant(last));
        continue;
      case "module":
        modules.set(last, (module = newModule()));
        break;
      case "wire": {
        const direction = words.find((word) => ["input", "output", "inout"].includes(word));
        module.wires.set(last, {
          attributes,
          width: count("width", 1),
          offset: count("offset", 0),
          ascending: words.includes("upto"),
          direction,
          port: count(direction ?? "", 0),
        });
        break;
      }
      case "memory": {
        const [width, size, offset] = [count("width", 1), count("size", 0), count("offset", 0)];
        module.memories.set(last, { attributes, width, size, offset });
        break;
      }
      case "cell":
        cell = {
          attributes,
          type: words[0] ?? "",
          name: last,
          parameters: new Map(),
          ports: new Map(),
        };
        module.cells.push(cell);
        break;
      case "parameter":
        cell?.parameters.set(words.at(-2)?.slice(1) ?? "", constant(last));
        break;
      case "connect":
        words.reverse();
        if (cell) cell.ports.set(words.pop()?.slice(1) ?? "", takeSignal(words));
        else module.connections.push([takeSignal(words), takeSignal(words)]);
        break;
      case "end":
        cell = undefined;
        break;
      case "process":
        throw new Error(`Yosys left the process ${last} in the design.`);
    }
    attributes = new Map();
  }
  return modules;
}

function newModule(): RtlilModule {
  return { wires: new Map(), memories: new Map(), cells: [], connections: [] };
}

function constant(word: string): string {
  if (word.startsWith('"')) return word.slice(1, -1).replace(/\\(["\\])/g, "$1");
  const [, width, bits = ""] = /^(\d+)'s?(.*)$/.exec(word) ?? [];
  if (width === undefined) return (Number(word) >>> 0).toString(2).padStart(32, "0");
  // A constant that is all x is written with one.
  return width === "0" ? "" : bits.padStart(Number(width), bits[0]);
}

/** `words` is reversed. */
function takeSignal(words: string[]): SignalSpec {
  const word = words.pop() ?? "}";
  if (word === "{") {
    const parts: SignalSpec[] = [];
    while (words.length > 0 && words.at(-1) !== "}") parts.push(takeSignal(words));
    words.pop();
    return parts.reverse().flat();
  }
  if (!/^[\\$]/.test(word)) return [constant(word)];
  const [range, high, low = high] = /^\[(\d+)(?::(\d+))?\]$/.exec(words.at(-1) ?? "") ?? [];
  if (range === undefined) return [{ wire: word, from: 0, to: undefined }];
  words.pop();
  return [{ wire: word, from: Number(low), to: Number(high) + 1 }];
}
