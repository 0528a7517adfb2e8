/** Finds the properties that the preprocessor keeps out of the design, so that none goes in silence. */
import type { SourcePlace } from "../types.js";
import { isVerilogName, type Library } from "./files.js";
import type { Preprocessor } from "./preprocess.js";
import { afterLine, placeOf, PROPERTY_KEYWORDS, startsProperty, type Token } from "./tokens.js";

export function hiddenProperties(library: Library, preprocessor: Preprocessor): SourcePlace[] {
  const { entered, inactive, emptyUses } = preprocessor;
  const names = library.names.filter((name) => isVerilogName(name) || entered.has(name));
  const macros = propertyMacros(names.map((name) => library.open(name).tokens));
  const unread = names.filter((name) => !entered.has(name));
  const found = [...inactive, ...unread.map((name) => split(library.open(name).tokens).text)]
    .flatMap((run) => run.filter(({ text }, at) => macros.has(text) || startsProperty(run, at)))
    // A macro's use stands for all that is in it.
    .filter(({ use }) => use === undefined);
  return [...new Set([...found, ...emptyUses.filter(({ text }) => macros.has(text))])].map(placeOf);
}

/** The macros of which some definition holds a property, each with its backtick. */
function propertyMacros(files: Token[][]): Set<string> {
  const users = new Map<string, string[]>();
  const found = new Set<string>();
  for (const body of files.flatMap((tokens) => split(tokens).definitions)) {
    const macro = `\`${body[0]?.text ?? ""}`;
    for (const { text } of body.slice(1)) {
      if (PROPERTY_KEYWORDS.has(text)) found.add(macro);
      else if (text.startsWith("`")) users.set(text, [...(users.get(text) ?? []), macro]);
    }
  }
  for (const macro of found) for (const user of users.get(macro) ?? []) found.add(user);
  return found;
}

/** Each definition starts with its macro's name. */
function split(tokens: Token[]): { definitions: Token[][]; text: Token[] } {
  const [definitions, text]: [Token[][], Token[]] = [[], []];
  for (let at = 0, token = tokens[0]; token; token = tokens[at]) {
    if (token.text === "`define")
      definitions.push(tokens.slice(at + 1, (at = afterLine(tokens, at))));
    else text.push(tokens[at++] ?? token);
  }
  return { definitions, text };
}
