/** `-f FILES.f`: the lists of files, folders and macros that simulators take. */
import { dirname, isAbsolute, join, resolve } from "node:path";
import { KstepError } from "../error.js";
import { isVerilogName } from "../verilog/source/files.js";
import { DESIGN_FLAGS, type Flags } from "./arguments.js";
import { expandPath, kindOf } from "./files.js";

type DesignFlag = keyof typeof DESIGN_FLAGS;

interface Word {
  text: string;
  file: string;
  line: number;
}

/** How other tools spell kstep's flags. */
const ALIASES = new Map<string, DesignFlag>([
  ["-D", "define"],
  ["-I", "include"],
  ["-G", "parameter"],
  ["-top", "top"],
  ["--top-module", "top"],
]);

/** They choose a language or a simulator's manners, which are not in question here. */
const PASSED_OVER = /^(-sv|-sverilog|\+v2k|\+libext\+.*|-timescale=.*|-W[\w-]+)$/;

const TOKEN = /\/\*[^]*?\*\/|(?:\/\/|#).*|(?:"[^"\n]*"|\S)+|\n/g;

/** Gives the command line with the lists written out. Its own flags go after theirs, and so win. */
export async function expandFileLists(
  flags: Flags,
  paths: readonly string[],
  read: (path: string) => Promise<Uint8Array>,
): Promise<{ flags: Flags; paths: string[] }> {
  const expansion = new Expansion(read);
  for (const list of flags["file-list"] ?? []) await expansion.readList(list, false);
  const own = paths.filter((path) => !expansion.takePlusArgument(path, (folder) => folder));
  const { define, parameter, include, ...single } = expansion.flags;
  const joined = Object.entries({ define, parameter, include }).flatMap(([name, values]) =>
    values ? [[name, [...values, ...(flags[name as "define"] ?? [])]]] : [],
  );
  return {
    flags: { ...single, ...flags, ...(Object.fromEntries(joined) as Flags) },
    paths: [...expansion.paths, ...own],
  };
}

class Expansion {
  readonly paths = new Set<string>();
  readonly flags: Pick<Flags, DesignFlag> = {};
  /** A list is read once, which also ends a circle of lists. */
  readonly #seen = new Set<string>();

  constructor(private readonly read: (path: string) => Promise<Uint8Array>) {}

  /** Under `-F` paths start at the list. Under `-f` they do if they lead nowhere from here. */
  async readList(file: string, isRelative: boolean): Promise<void> {
    if (this.#seen.has(resolve(file))) return;
    this.#seen.add(resolve(file));
    const locate = (path: string) => {
      const beside = isAbsolute(path) ? path : join(dirname(file), path);
      return isRelative || (!kindOf(path) && kindOf(beside)) ? beside : path;
    };
    const words = splitWords(new TextDecoder().decode(await this.read(file)), file).reverse();
    for (let word; (word = words.pop());) {
      const { text } = word;
      const place = word;
      const next = (): string => {
        const value = words.pop()?.text;
        if (value === undefined) throw refusal(place, `${text} lacks its value.`);
        return value;
      };
      const [, option = "", attached] = /^(-[DIG]|-[\w-]+)=?(.+)?$/.exec(text) ?? [];
      const flag = ALIASES.get(option) ?? flagNamed(option);
      if (PASSED_OVER.test(text) || this.takePlusArgument(text, locate)) continue;
      if (text === "-f" || text === "-F") await this.readList(locate(next()), text === "-F");
      else if (flag) this.#set(flag, attached ?? next(), locate);
      else if (text === "-v") this.#addFile(locate(next()), word);
      else if (/^[-+]/.test(text))
        throw refusal(word, `kstep does not take ${text} in a file list.`);
      else this.#addFile(locate(text), word);
    }
  }

  takePlusArgument(text: string, locate: (path: string) => string): boolean {
    const [, name, values = ""] = /^\+(incdir|define)\+(.*)$/.exec(text) ?? [];
    for (const value of values.match(/(?:"[^"]*"|[^+])+/g) ?? [])
      this.#set(name === "incdir" ? "include" : "define", value, locate);
    return name !== undefined;
  }

  #set(flag: DesignFlag, value: string, locate: (path: string) => string): void {
    if (flag === "include") (this.flags.include ??= []).push(locate(value));
    else if (flag === "define" || flag === "parameter") (this.flags[flag] ??= []).push(value);
    else this.flags[flag] = value;
  }

  #addFile(path: string, word: Word): void {
    if (!isVerilogName(path)) throw refusal(word, `${path} is not a .v, .sv, .vh or .svh file.`);
    if (!kindOf(path)) throw refusal(word, `There is no file ${path}.`);
    this.paths.add(path);
  }
}

function flagNamed(option: string): DesignFlag | undefined {
  return Object.keys(DESIGN_FLAGS).find((name): name is DesignFlag => `--${name}` === option);
}

function refusal({ file, line }: Word, message: string): KstepError {
  return new KstepError("bad-option", message, { file, line });
}

/** Quotes around a whole word are taken off. Those within one belong to a Verilog string. */
function splitWords(content: string, file: string): Word[] {
  let line = 1;
  if (content.includes("\0"))
    throw refusal({ text: "", file, line }, "The file is not UTF-8 text. Save it as that.");
  const words: Word[] = [];
  for (const [token] of content.replace(/\r\n?/g, "\n").matchAll(TOKEN)) {
    if (!/^(\/[/*]|#|\n|\\$)/.test(token))
      words.push({ text: expandPath(token.replace(/^"(.*)"$/, "$1")), file, line });
    line += token.split("\n").length - 1;
  }
  return words;
}
