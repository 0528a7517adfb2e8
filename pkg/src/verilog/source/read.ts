/** The one pass over the source: from the user's files to the text that slang reads. */
import { DesignError } from "../design-error.js";
import type { VerilogWarning } from "../types.js";
import type { Order } from "../yosys/protocol.js";
import { declareReset, instantiateInterfaces, openParameters, RESET } from "./boundary.js";
import { lowerDialect } from "./dialect.js";
import { hoistEnums } from "./enums.js";
import { isSourceName, type Library } from "./files.js";
import { hiddenProperties } from "./hidden.js";
import { markUnit } from "./marks.js";
import { chooseRoots } from "./order.js";
import { outline, propertiesOf, type Unit } from "./outline.js";
import { Preprocessor } from "./preprocess.js";
import { lowerProperties } from "./properties.js";
import { Text } from "./text.js";
import { isIdentifier, nameOf, placeOf, startsProperty, tokensAt, type Token } from "./tokens.js";
import { selectUnits } from "./top.js";
import type { Mark, Source } from "./types.js";

export interface Reading {
  definesYosys: boolean;
  /** Whether it reads the `translate_off` regions that hold no property. */
  readsAllRegions: boolean;
}

export interface ReadSource extends Source {
  reading: Reading;
  /** Whether the other choice for each part of the reading could give another text. */
  dependsOn: Reading;
}

/** Only a module can hold these, so a header with one is a part of some module's body. */
const MODULE_ITEM =
  /^(always\w*|initial|assign|generate|input|output|assert|assume|cover|restrict)$/;

export function readSource(library: Library, order: Order, reading: Reading): ReadSource {
  const { preprocessor, files } = preprocess(library, order, reading);
  const warnings: VerilogWarning[] = [];
  const trimmed = new Map([...files].map(([name, tokens]) => [name, withoutIdleRegions(tokens)]));
  const all = [...(reading.readsAllRegions ? files : trimmed)].flatMap(([name, tokens]) => {
    const units = outline(tokens);
    return order.reads || isSourceName(name) || !isFragment(name, units, warnings) ? units : [];
  });
  const { top, binders, units } = selectUnits(all, order.top);
  requireDistinct(units);

  const interfaces = new Set(
    units.flatMap(({ kind, name }) => (kind === "interface" && name) || []),
  );
  const boundary = instantiateInterfaces(
    openParameters(
      top,
      order.parameters.map(([name]) => name),
    ),
    interfaces,
  );
  const hasGlobalClocking = units.some(({ tokens }) =>
    tokens.some(({ text }, at) => text === "global" && tokens[at + 1]?.text === "clocking"),
  );
  const marks: Mark[] = [];
  const text = new Text();
  // What stands outside of all definitions comes first, since any of them may use it.
  const rank = ({ kind }: Unit) => ["package", "declarations"].indexOf(kind) >>> 0;
  for (const unit of units.toSorted((a, b) => rank(a) - rank(b))) {
    let tokens = unit === top ? boundary.tokens : unit.tokens;
    if (unit === top && order.reset !== undefined) tokens = declareReset(tokens, order.reset);
    if (tokens[0]) text.write(tokensAt(tokens[0], `\`default_nettype ${unit.nettype}`));
    text.write(
      markUnit(
        lowerDialect(lowerProperties(hoistEnums(tokens)), hasGlobalClocking),
        marks,
        library,
      ),
    );
  }

  const kept = new Set(units);
  const dropped = all.filter((unit) => !kept.has(unit)).flatMap(propertiesOf);
  return {
    text: text.toString(),
    top: top.name ?? "",
    binders: binders.map(({ name = "" }) => name),
    interfacePorts: boundary.names,
    marks,
    hidden: [
      ...hiddenProperties(library, preprocessor),
      ...dropped.map((token) => placeOf(token.use ?? token)),
    ],
    warnings,
    reading,
    dependsOn: {
      definesYosys: preprocessor.tested.has("YOSYS"),
      readsAllRegions: [...files].some(
        ([name, { length }]) => trimmed.get(name)?.length !== length,
      ),
    },
    locate(line, column) {
      const token = text.tokenAt(line, column);
      return token?.file === RESET ? "reset" : token && placeOf(token);
    },
    placeOfName: nameFinder(units),
    readData(name, from) {
      const file = library.findData(name, from);
      return file === undefined ? undefined : { file, text: library.textOf(file) };
    },
  };
}

function preprocess(library: Library, order: Order, { definesYosys }: Reading) {
  const roots = order.reads ? undefined : chooseRoots(library);
  // An `include through a macro shows only now that its file is no root.
  for (const included = new Set<string>(); ;) {
    const preprocessor = new Preprocessor(library);
    const files = new Map<string, Token[]>();
    const defineAll = (defines: Order["defines"]) => {
      for (const [name, value] of defines) preprocessor.define(name, value);
    };
    preprocessor.define("FORMAL", "1");
    if (definesYosys) preprocessor.define("YOSYS", "1");
    defineAll(order.defines);
    for (const { file, defines, isFormal } of order.reads ?? []) {
      preprocessor.define("FORMAL", isFormal ? "1" : undefined);
      preprocessor.define("SYNTHESIS", isFormal ? undefined : "1");
      defineAll([...order.defines, ...defines]);
      files.set(file, [...(files.get(file) ?? []), ...preprocessor.read(file)]);
      // As in Yosys, the macros that a read is given do not reach the next one.
      for (const [name] of defines) preprocessor.define(name, undefined);
    }
    for (const name of roots?.first ?? [])
      if (!included.has(name)) files.set(name, preprocessor.read(name));
    for (const name of roots?.ifLeftOut ?? [])
      if (!preprocessor.entered.has(name) && !included.has(name) && hasDefinition(library, name))
        files.set(name, preprocessor.read(name));

    const twice = [...files.keys()].filter((name) => roots && preprocessor.included.has(name));
    if (twice.length > 0 && twice.length < files.size) {
      for (const name of twice) included.add(name);
      continue;
    }
    preprocessor.faults.throwIfAny();
    if (files.size > 0) return { preprocessor, files };
    throw new DesignError("There is no .v or .sv file to start from: one that no other includes.");
  }
}

function hasDefinition(library: Library, name: string): boolean {
  return outline(library.open(name).tokens).some((unit) => unit.name !== undefined);
}

function withoutIdleRegions(tokens: Token[]): Token[] {
  const keyOf = ({ file, region }: Token) => `${region} ${file}`;
  const needed = new Set(
    tokens.filter(({ text }, at) => text === "bind" || startsProperty(tokens, at)).map(keyOf),
  );
  return tokens.filter((token) => token.region === 0 || needed.has(keyOf(token)));
}

/** Whether a header that no file includes cannot stand alone. With a property, that is an error. */
function isFragment(name: string, units: Unit[], warnings: VerilogWarning[]): boolean {
  const loose = units.filter(({ kind }) => kind === "declarations");
  let depth = 0;
  const item = loose
    .flatMap(({ tokens }) => tokens)
    .find(({ text }) => {
      depth += Number(/^(function|task)$/.test(text)) - Number(/^end(function|task)$/.test(text));
      return depth === 0 && MODULE_ITEM.test(text);
    });
  if (item === undefined) return false;
  const cause = `${name} is never read: it is a part of a module's body, and no file includes it`;
  const [property] = units.flatMap(propertiesOf);
  if (property)
    throw new DesignError(`${cause}. Include it where its properties belong.`, property);
  warnings.push({ code: "not-read", message: cause, source: placeOf(item) });
  return true;
}

/** slang would take one of two definitions that have the same name, and drop the other's properties. */
function requireDistinct(units: Unit[]): void {
  const seen = new Map<string, Token>();
  for (const { kind, name, tokens } of units) {
    const key = `${String(kind === "package")} ${name ?? ""}`;
    const [here, other] = [tokens[0], seen.get(key)];
    if (name === undefined || here === undefined) continue;
    if (other) {
      const message = `The ${kind} ${name} is defined twice: here, and on line ${other.line} of ${other.file}.`;
      throw new DesignError(message, here);
    }
    seen.set(key, here);
  }
}

function nameFinder(units: Unit[]): Source["placeOfName"] {
  const places = new Map<string | undefined, Map<string, Token>>();
  for (const { name, tokens } of units) {
    const own = places.get(name) ?? new Map<string, Token>();
    places.set(name, own);
    for (const [at, token] of tokens.entries()) {
      if (isIdentifier(token) && tokens[at - 1]?.text !== "." && !own.has(nameOf(token)))
        own.set(nameOf(token), token);
    }
  }
  return (definition, name) => {
    const own = places.get(definition) ?? places.get(undefined);
    const token = own?.get(name) ?? own?.get(definition);
    return token && placeOf(token);
  };
}
