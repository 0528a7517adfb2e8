/** slang's tree lacks an enum that is declared inside a struct, so each gets a typedef before that. */
import { afterGroup, tokensAt, type Token } from "./tokens.js";

const BEFORE_TYPE = /^(typedef|parameter|localparam|const|var|wire|static|automatic|input|output)$/;

export function hoistEnums(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  let [start, end, count, depth] = [0, 0, 0, 0];
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    const { text } = token;
    depth += Number(text === "(") - Number(text === ")");
    if (at >= end && depth === 0 && /^(struct|union)$/.test(text)) {
      [start, end] = [result.length, afterBraces(tokens, at)];
      while (BEFORE_TYPE.test(result[start - 1]?.text ?? "")) start--;
    }
    if (text !== "enum" || at >= end) {
      result.push(token);
      continue;
    }
    const [name, type] = [
      `enum$${token.line}$${count++}`,
      tokens.slice(at, afterBraces(tokens, at)),
    ];
    const declaration = [
      ...tokensAt(token, "typedef"),
      { ...token, isSpaced: true },
      ...type.slice(1),
      ...tokensAt(token, `${name};`),
    ];
    result.splice(start, 0, ...declaration);
    start += declaration.length;
    result.push(...tokensAt(token, name));
    at += type.length - 1;
  }
  return result;
}

function afterBraces(tokens: readonly Token[], from: number): number {
  let at = from;
  while (at < tokens.length && !/^[{;]$/.test(tokens[at]?.text ?? "")) at++;
  return afterGroup(tokens, at);
}
