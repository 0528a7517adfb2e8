/** Rewrites or refuses what a property says and slang's tree would not tell. */
import { DesignError } from "../design-error.js";
import { afterGroup, placeOf, splitList, startsProperty, tokensAt } from "./tokens.js";
import type { Token } from "./tokens.js";

export function lowerProperties(tokens: readonly Token[]): readonly Token[] {
  const has = (word: string) => tokens.some(({ text }) => text === word);
  if (has("const")) refuseConstCasts(tokens);
  const named = has("clocking") ? declareDefaultClocking(tokens) : tokens;
  const marked = has("##") ? markParentheses(named) : named;
  return has("local") ? declareLocalFormals(marked) : marked;
}

/** `const'(x)` keeps the value that x has when an attempt begins, and the tree shows only `x`. */
function refuseConstCasts(tokens: readonly Token[]): void {
  for (const at of tokens.keys()) {
    if (!startsProperty(tokens, at) || tokens[at + 2]?.text !== "(") continue;
    const cast = tokens.slice(at, afterGroup(tokens, at + 2)).find(({ text }) => text === "const");
    if (cast && /^(property|sequence)$/.test(tokens[at + 1]?.text ?? ""))
      throw new DesignError(
        "kstep does not support const' in a property. Use a local variable.",
        placeOf(cast),
      );
  }
}

/** The tree omits `default clocking name;`, so it becomes a block whose event is that block. */
function declareDefaultClocking(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, at) => {
    const isReference = (from: number) =>
      tokens[from]?.text === "default" &&
      tokens[from + 1]?.text === "clocking" &&
      tokens[from + 3]?.text === ";";
    if (isReference(at - 2)) return [...tokensAt(token, " @"), token];
    return isReference(at - 3) ? [token, ...tokensAt(token, " endclocking")] : token;
  });
}

/**
 * In `a ##1 @(c) b |=> d` the clock flows on to `d`, unless parentheses enclose the change. The
 * tree has no parentheses, but it keeps a repetition of 1.
 */
function markParentheses(tokens: readonly Token[]): Token[] {
  const textAt = (at: number) => tokens[at]?.text ?? "";
  const openings: number[] = [];
  let lastClock = -1;
  return tokens.flatMap((token, at) => {
    if (token.text === "(") openings.push(at);
    if (token.text === "@") lastClock = at;
    const opening = token.text === ")" ? openings.pop() : undefined;
    if (opening === undefined || opening > lastClock || textAt(opening - 1) === "first_match")
      return token;
    const isAntecedent = /^(\|[-=]>|#[-=]#)/.test(textAt(at + 1) + textAt(at + 2) + textAt(at + 3));
    return isAntecedent ? [token, ...tokensAt(token, "[*1]")] : token;
  });
}

/**
 * The tree lacks the actual argument of a `local` formal. So `(local input int n);` becomes
 * `(int n); int n$local = n;`, and the body uses that variable. Other directions stay, and are
 * refused later.
 */
function declareLocalFormals(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  let renamed = new Set<string>();
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    const { text } = token;
    if (/^end(property|sequence)$/.test(text)) renamed = new Set();
    const isUse = renamed.has(text) && !/^(\.|::)$/.test(tokens[at - 1]?.text ?? "");
    result.push(isUse ? localFor(token) : token);
    if (!/^(property|sequence)$/.test(text) || tokens[at + 2]?.text !== "(") continue;
    const end = afterGroup(tokens, at + 2);
    const list = tokens.slice(at + 3, end - 1);
    const words = new Set(list.map((each) => each.text));
    const isDeclaration = tokens[at + 1]?.text !== "(" && tokens[end]?.text === ";";
    if (!isDeclaration || !words.has("local") || words.has("output") || words.has("inout"))
      continue;

    const locals = localFormals(list);
    result.push(
      ...tokens.slice(at + 1, end + 1).filter((each) => !/^(local|input)$/.test(each.text)),
    );
    for (const { type, name, dimensions } of locals) {
      result.push(...type, localFor(name), ...dimensions, ...tokensAt(name, " ="));
      result.push({ ...name, isSpaced: true }, ...tokensAt(name, " ;"));
    }
    renamed = new Set(locals.map(({ name }) => name.text));
    at = end;
  }
  return result;
}

function localFor(name: Token): Token {
  return { ...name, text: `${name.text}$local` };
}

/** A formal that is a bare name has the type and the direction of the one before it. */
function localFormals(list: Token[]): { type: Token[]; name: Token; dimensions: Token[] }[] {
  let [isLocal, type]: [boolean, Token[]] = [false, []];
  return splitList(list).flatMap((formal) => {
    const equals = formal.findIndex(({ text }) => text === "=");
    const head = equals < 0 ? formal : formal.slice(0, equals);
    let last = 0;
    for (let at = 0; at < head.length; at = head[at]?.text === "[" ? afterGroup(head, at) : at + 1)
      if (head[at]?.text !== "[") last = at;
    if (last > 0) {
      isLocal = head[0]?.text === "local";
      type = head.slice(0, last).filter(({ text }) => !/^(local|input)$/.test(text));
    }
    const name = head[last];
    return isLocal && name ? { type, name, dimensions: head.slice(last + 1) } : [];
  });
}
