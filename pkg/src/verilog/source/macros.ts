/** Text macros, by clause 22.5 of IEEE 1800: arguments, their defaults, pasting and quoting. */
import { DesignError } from "../design-error.js";
import { afterGroup, isIdentifier, joinTokens, splitList, tokensAt } from "./tokens.js";
import type { Span, Token } from "./tokens.js";

export interface Macro {
  /** Absent where the macro takes no parentheses. */
  formals: { name: string; fallback: Token[] | undefined }[] | undefined;
  body: Token[];
}

/** From the tokens that follow the macro's name on the line of its `define. */
export function defineMacro(tokens: readonly Token[]): Macro {
  const [first] = tokens;
  if (first?.text !== "(" || first.isSpaced) return { formals: undefined, body: [...tokens] };
  const end = afterGroup(tokens, 0);
  const items = end === 2 ? [] : splitList(tokens.slice(1, end - 1));
  const formals = items.map(([name, equals, ...fallback]) => {
    if (name === undefined || !isIdentifier(name) || (equals && equals.text !== "="))
      throw new DesignError("Each argument of a macro needs a name.", name ?? first);
    return { name: name.text, fallback: equals && fallback };
  });
  return { formals, body: tokens.slice(end) };
}

/** The macro's own tokens take the place of its use, and those of its arguments keep theirs. */
export function expandMacro(macro: Macro, call: Token, actuals: Token[][], use: Span): Token[] {
  const { file, line, column, region } = call;
  const own = (token: Token): Token => ({ ...token, file, line, column, region });
  const formals = macro.formals ?? [];
  if (actuals.length > formals.length && actuals.flat().length > 0)
    throw new DesignError(`${call.text} takes only ${formals.length} arguments.`, call);
  const values = new Map(
    formals.map(({ name, fallback }, at) => {
      const given = actuals[at];
      const value = given?.length ? given : (fallback?.map(own) ?? given);
      if (value === undefined)
        throw new DesignError(`${call.text} needs a value for its argument ${name}.`, call);
      return [name, value];
    }),
  );

  const result: Token[] = [];
  let isSpaced = call.isSpaced;
  for (const [at, token] of macro.body.entries()) {
    if (at > 0) isSpaced ||= token.isSpaced;
    for (const [rank, each] of substitute(token, values, own).entries()) {
      result.push({ ...each, use, isSpaced: rank === 0 ? isSpaced : each.isSpaced });
      isSpaced = false;
    }
  }
  return paste(result);
}

function substitute(token: Token, values: Map<string, Token[]>, own: (token: Token) => Token) {
  // An argument may name a macro, as in `name.
  const name = token.text.startsWith("`") ? values.get(token.text.slice(1)) : undefined;
  if (name) return tokensAt(own(token), `\`${joinTokens(name)}`);
  return values.get(token.text) ?? [own(token)];
}

/** Joins the words on either side of each ``. Other tokens need only stay adjacent. */
function paste(tokens: Token[]): Token[] {
  const result: Token[] = [];
  let [isPasted, isSpaced] = [false, false];
  for (const token of tokens) {
    const last = result.at(-1);
    isSpaced ||= token.isSpaced;
    if (token.text === "``") {
      isPasted = true;
      continue;
    }
    if (isPasted && last && !isSpaced && /^[`\\]?[\w$]+$/.test(last.text + token.text))
      last.text += token.text;
    else result.push({ ...token, isSpaced });
    isPasted = isSpaced = false;
  }
  return result;
}

/** The string that `" and `" enclose, once the macros in it are expanded. */
export function quote(opening: Token, tokens: readonly Token[]): Token {
  const inner = tokens.map(({ text, isSpaced }) => {
    const escaped = text === '`\\`"' ? '\\"' : text.replace(/\\?"/g, '\\"');
    return isSpaced ? ` ${escaped}` : escaped;
  });
  return { ...opening, text: `"${inner.join("")}"` };
}
