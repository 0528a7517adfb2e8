/** Edits the top module where the design meets its user: parameters, interface ports, the reset. */
import { headerOf, type Unit } from "./outline.js";
import {
  afterGroup,
  isIdentifier,
  nameOf,
  splitList,
  tokenize,
  tokensAt,
  type Token,
} from "./tokens.js";

/** The file that the tokens of the option `reset` are said to be in, and the wire that it drives. */
export const RESET = "$reset";

/**
 * A `parameter` in the body of a module is local if its header has some too, yet Yosys lets it be
 * set. So where one of `names` is not in the header, the header's parameters move into the body.
 */
export function openParameters(top: Unit, names: string[]): Unit {
  const { tokens } = top;
  const { end } = headerOf(top);
  const from = tokens.findIndex(({ text }, at) => at < end && text === "#");
  const to = afterGroup(tokens, from + 1);
  const list = tokens.slice(from + 2, to - 1);
  if (from < 0 || names.every((name) => list.some((token) => nameOf(token) === name))) return top;
  let [keyword, type]: [string, Token[]] = ["parameter", []];
  const declarations = splitList(list).flatMap((item) => {
    const [first] = item;
    if (first === undefined) return [];
    const hasKeyword = /^(parameter|localparam)$/.test(first.text);
    const rest = item.slice(Number(hasKeyword));
    const name = Math.max(0, rest.findIndex(({ text }) => text === "=") - 1);
    if (hasKeyword) keyword = first.text;
    if (hasKeyword || name > 0) type = rest.slice(0, name);
    const spaced = [...type, ...rest.slice(name)].map((token, at) =>
      at === 0 || at === type.length ? { ...token, isSpaced: true } : token,
    );
    return [...tokensAt(first, keyword), ...spaced, ...tokensAt(first, ";")];
  });
  return {
    ...top,
    tokens: [
      ...tokens.slice(0, from),
      ...tokens.slice(to, end),
      ...declarations,
      ...tokens.slice(end),
    ],
  };
}

/** slang's tree lacks the interface behind a port of the top, so that becomes an instance. */
export function instantiateInterfaces(top: Unit, interfaces: Set<string>) {
  const { tokens } = top;
  const { ports, end } = headerOf(top);
  const [kept, instances, names]: [Token[][], Token[], string[]] = [[], [], []];
  let type: Token | undefined;
  for (const port of ports ? splitList(tokens.slice(...ports)) : []) {
    const [first, second] = port;
    const hasType = second !== undefined && (second.text === "." || isIdentifier(second));
    if (first && interfaces.has(nameOf(first)) && hasType) type = first;
    else if (hasType || /^(input|output|inout)$/.test(first?.text ?? "")) type = undefined;
    const declarator = hasType ? port.slice(second.text === "." ? 3 : 1) : port;
    if (type && declarator[0]) {
      instances.push(type, ...declarator, ...tokensAt(type, "();"));
      names.push(nameOf(declarator[0]));
    } else kept.push(port);
  }
  if (!ports || names.length === 0) return { tokens, names };
  const list = kept.flatMap((port, at) =>
    at > 0 && port[0] ? [...tokensAt(port[0], ","), ...port] : port,
  );
  const header = [...tokens.slice(0, ports[0]), ...list, ...tokens.slice(ports[1], end)];
  return { tokens: [...header, ...instances, ...tokens.slice(end)], names };
}

export function declareReset(tokens: Token[], expression: string): Token[] {
  const end = tokens.findLastIndex(({ text }) => text === "endmodule");
  const wire = tokenize(`wire \\${RESET} = !(!(${expression}));`, RESET);
  return [...tokens.slice(0, end), ...wire, ...tokens.slice(end)];
}
