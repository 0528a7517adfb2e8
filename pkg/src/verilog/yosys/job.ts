/** What Yosys is given. Its commands are constant: all that the user wrote reaches it as Verilog. */
import type { Tree } from "@yowasp/yosys";
import { normalize, type SourceFile, type Sources } from "../source/files.js";
import type { Token } from "../source/tokens.js";
import { objectionTo } from "../source/unsupported.js";
import type { Order } from "./protocol.js";

/** Instantiates the top module, so that parameters have the width and sign that Verilog gives. */
export const WRAPPER = "kstep$wrapper";
export const SETTINGS_FILE = "kstep-settings";

const NUMBER = /^-?(\d[\d_]*(\.\d+)?|\d*'s?(b[01xz_]+|o[0-7xz_]+|d[\d_]+|h[\da-fxz_]+))$/i;

export function commandsFor({ roots }: Sources): string {
  const files = [SETTINGS_FILE, ...roots.map(({ alias }) => alias)];
  return [
    `read_verilog -sv -formal -defer -noblackbox ${files.join(" ")}`,
    `hierarchy -check -top ${WRAPPER}`,
    // `proc` would pass over such a module.
    "setattr -mod -unset whitebox =*",
    "proc -norom -noopt",
    // Folds constants, but not into the register of a loop counter that two blocks share.
    "opt_expr -keepdc t:$*dff* %n",
    // To standard output, since each write to a file copies all of it.
    "write_rtlil",
  ].join("; ");
}

/** The files, without the tokens in `omitted`. */
export function treeFor(order: Order, sources: Sources, top: string, omitted: Set<Token>): Tree {
  const tree = newFolder();
  // Under their own names too, for `$readmemh`.
  for (const [name, content] of Object.entries(order.files)) {
    const parts = normalize(name).split("/");
    const leaf = parts.pop() ?? "";
    let folder: Tree | undefined = tree;
    for (const part of parts) folder = folder && enter(folder, part);
    if (folder) folder[leaf] ??= content;
  }
  for (const file of sources.all) tree[file.alias] = rewrite(file, omitted);
  tree[SETTINGS_FILE] = settings(order, top);
  return tree;
}

function newFolder(): Tree {
  return Object.create(null) as Tree;
}

function enter(folder: Tree, name: string): Tree | undefined {
  const entry = (folder[name] ??= newFolder());
  return typeof entry === "string" || entry instanceof Uint8Array ? undefined : entry;
}

/** Every line stays where it is. */
function rewrite({ text, tokens, includes }: SourceFile, omitted: Set<Token>): string {
  let [result, copied] = ["", 0];
  for (const [at, token] of tokens.entries()) {
    const included = includes.get(token);
    let replacement;
    if (included) replacement = `"${included.alias}"`;
    else if (omitted.has(token)) replacement = " ".repeat(token.text.length);
    // It would name a file and a line that the user has not given.
    else if (token.text === "`line") replacement = "//";
    // A syntax error, so that it counts only where the preprocessor keeps it.
    else if (objectionTo(token, at, tokens) !== undefined) replacement = " ] ) ";
    // Yosys drops a default item that leaves out its colon, as Verilog allows.
    else if (token.text === "default" && tokens[at + 1]?.text !== ":") replacement = "default:";
    else continue;
    result += text.slice(copied, token.start) + replacement;
    copied = token.start + token.text.length;
  }
  return `${result}${text.slice(copied)}\n`;
}

function settings({ defines, parameters }: Order, top: string): string {
  const values = parameters.map(([name, value]) => `.${name}(${literal(value)})`);
  const overrides = values.length > 0 ? `#(${values.join(", ")})` : "";
  return [
    `module ${WRAPPER}; \\${top} ${overrides} top(); endmodule`,
    ...defines.map(([name, value]) => `\`define ${name} ${value}`),
    "",
  ].join("\n");
}

function literal(value: string): string {
  if (/^\d+$/.test(value) && BigInt(value) >= 2 ** 31) {
    return `${BigInt(value).toString(2).length + 1}'sd${value}`;
  }
  if (NUMBER.test(value)) return value;
  const bytes = new TextEncoder().encode(/^"(.*)"$/s.exec(value)?.[1] ?? value);
  return `"${Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
}
