/** Cuts preprocessed text into modules, interfaces, packages and what lies between them. */
import { afterGroup, isIdentifier, nameOf, startsProperty, type Token } from "./tokens.js";

export interface Unit {
  /** `"bind"` and `"declarations"` are what stands outside of any definition. */
  kind: string;
  name: string | undefined;
  tokens: Token[];
  /** The `default_nettype that is in force where it starts. */
  nettype: string;
}

export interface Bind {
  /** A module, or the first name of an instance's path. */
  target: string;
  module: string;
}

const DEFINITIONS = new Set([
  "module",
  "macromodule",
  "interface",
  "program",
  "package",
  "primitive",
]);

/** The tokens of one file. */
export function outline(all: readonly Token[]): Unit[] {
  const units: Unit[] = [];
  let [nettype, depth, closesAt] = ["wire", 0, -1];
  let unit: Unit | undefined;
  const start = (kind: string, name?: Token) => {
    const started: Unit = { kind, name: name && nameOf(name), tokens: [], nettype };
    units.push(started);
    return started;
  };
  for (let at = 0, token = all[0]; token; token = all[++at]) {
    const { text } = token;
    if (text === "`default_nettype") {
      nettype = all[++at]?.text ?? nettype;
      continue;
    }
    if (opensDefinition(all, at)) {
      const name = all[/^(automatic|static)$/.test(all[at + 1]?.text ?? "") ? at + 2 : at + 1];
      if (depth++ === 0) unit = start(text.replace("macro", ""), name);
    } else if (text.startsWith("end") && DEFINITIONS.has(text.slice(3)) && depth > 0) {
      if (--depth === 0) closesAt = all[at + 1]?.text === ":" ? at + 2 : at;
    } else if (depth === 0 && text === "bind") unit = start("bind");
    else if (text === ";" && unit?.kind === "bind") closesAt = at;
    else if (depth === 0 && at > closesAt && text === "(" && all[at + 1]?.text === "*") {
      // The attributes of a definition would be left behind if it were dropped.
      const end = afterGroup(all, at);
      if (opensDefinition(all, end)) {
        at = end - 1;
        continue;
      }
    }
    (unit ??= start("declarations")).tokens.push(token);
    if (at === closesAt) unit = undefined;
  }
  return units;
}

function opensDefinition(tokens: readonly Token[], at: number): boolean {
  return (
    DEFINITIONS.has(tokens[at]?.text ?? "") &&
    isIdentifier(tokens[at + 1]) &&
    tokens[at + 1]?.text !== "class" &&
    !/^([(,.\]]|virtual|extern|typedef)$/.test(tokens[at - 1]?.text ?? "")
  );
}

/** Every name in it. Those of other definitions are what it may need. */
export function mentionsOf({ tokens }: Unit): Set<string> {
  const isOwn = (token: Token, at: number) => isIdentifier(token) && tokens[at - 1]?.text !== ".";
  return new Set(tokens.filter(isOwn).map(nameOf));
}

/** The names that stand where an instantiated module's would. */
export function instancesOf({ tokens }: Unit): Set<string> {
  const isInstance = (_: Token, at: number) =>
    at > 1 &&
    tokens[at - 1]?.text !== "bind" &&
    (tokens[at + 1]?.text === "#" ||
      (isIdentifier(tokens[at + 1]) && /^[([]$/.test(tokens[at + 2]?.text ?? "")));
  return new Set(tokens.filter(isInstance).map(nameOf));
}

export function bindsOf({ tokens }: Unit): Bind[] {
  return tokens.flatMap((token, from) => {
    const target = tokens[from + 1];
    if (token.text !== "bind" || target === undefined) return [];
    let at = from + 2;
    // The path, or the list of instances, goes on until one name follows another.
    while (
      at < tokens.length &&
      !(isIdentifier(tokens[at]) && !/^[.:,]$/.test(tokens[at - 1]?.text ?? ""))
    )
      at = tokens[at]?.text === "[" ? afterGroup(tokens, at) : at + 1;
    const module = tokens[at];
    const first = target.text === "$root" ? (tokens[from + 3] ?? target) : target;
    return module ? { target: nameOf(first), module: nameOf(module) } : [];
  });
}

export function propertiesOf({ tokens }: Unit): Token[] {
  return tokens.filter((_, at) => startsProperty(tokens, at));
}

/** Where the parameters and the ports of a definition end. */
export function headerOf({ tokens }: Unit): { ports: [number, number] | undefined; end: number } {
  let ports: [number, number] | undefined;
  let isImport = false;
  for (let at = 2; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === ";" && !isImport) return { ports, end: at + 1 };
    if (text === "import" || text === ";") isImport = text === "import";
    if (text !== "(") continue;
    const end = afterGroup(tokens, at);
    if (tokens[at - 1]?.text !== "#" && end > at + 2) ports = [at + 1, end - 1];
    at = end - 1;
  }
  return { ports, end: tokens.length };
}
