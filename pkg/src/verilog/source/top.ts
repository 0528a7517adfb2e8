/** Chooses the top module. Yosys's own choice, the deepest, could leave the properties out. */
import { DesignError } from "../design-error.js";
import type { SourceLine } from "../types.js";
import type { SourceFile } from "./files.js";
import type { Written } from "./statements.js";
import { isIdentifier, nameOf, type Token } from "./tokens.js";

interface Outline {
  source: SourceLine;
  /** What it may instantiate. */
  mentions: Set<string>;
  hasProperties: boolean;
}

export function chooseTop(files: readonly SourceFile[], written: readonly Written[]): string {
  const modules = outline(files, new Set(written.map(({ token }) => token)));
  const used = new Set([...modules.values()].flatMap(({ mentions }) => [...mentions]));
  const roots = [...modules.keys()].filter((name) => !used.has(name));
  const checked = roots.filter((root) => {
    const inside = new Set([root]);
    for (const name of inside) modules.get(name)?.mentions.forEach((each) => inside.add(each));
    return [...inside].some((name) => modules.get(name)?.hasProperties);
  });
  const [top = roots[0], rival] = checked;
  if (rival !== undefined) {
    const message = `Name the top module. It could be ${checked.join(" or ")}.`;
    throw new DesignError(message, modules.get(rival)?.source);
  }
  if (top !== undefined) return top;
  throw new DesignError(modules.size > 0 ? "Name the top module." : "There is no module.");
}

function outline(files: readonly SourceFile[], properties: Set<Token>): Map<string, Outline> {
  const modules = new Map<string, Outline>();
  for (const { name: file, tokens, includes } of files) {
    let [name, current]: [string?, Outline?] = [];
    for (const [at, token] of tokens.entries()) {
      const [next, after] = [tokens[at + 1], tokens[at + 2]];
      if (token.text === "module" && isIdentifier(next)) {
        name = nameOf(next);
        const source = { file, line: token.line };
        current = modules.get(name) ?? { source, mentions: new Set(), hasProperties: false };
        modules.set(name, current);
      } else if (token.text === "endmodule") current = undefined;
      if (current === undefined) continue;
      current.hasProperties ||=
        properties.has(token) || !!includes.get(token)?.tokens.some((each) => properties.has(each));
      const isInstance =
        next?.text === "#" || (isIdentifier(next) && /^[([]/.test(after?.text ?? ""));
      if (isInstance && nameOf(token) !== name) current.mentions.add(nameOf(token));
    }
  }
  return modules;
}
