/** Edits the top module where the design meets its user: interface ports, and the reset. */
import { headerOf, type Unit } from "./outline.js";
import { isIdentifier, nameOf, splitList, tokenize, tokensAt, type Token } from "./tokens.js";

/** The file that the tokens of the option `reset` are said to be in, and the wire that it drives. */
export const RESET = "$reset";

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
