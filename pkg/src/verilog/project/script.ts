/** What the section [script] says of the design. No command is run. */
import type { Check } from "../model/checks.js";
import { verilogRules } from "../request.js";
import { splitCommands, type Command } from "./commands.js";
import { refusal, type Line } from "./lines.js";

export type Flavor = Check["flavor"];

export interface Read {
  /** A name in the task's folder, perhaps with `*` and `?`. */
  pattern: string;
  defines: [name: string, value: string][];
  isFormal: boolean;
  place: Line;
}

/** One `chformal`. */
export type Change = { flavors: Flavor[]; place: Line } & (
  | { action: "early" }
  | { action: "remove" }
  | { action: "skip"; steps: number }
  | { action: "convert"; to: Flavor }
);

export interface Script {
  reads: Read[];
  includes: string[];
  top: string | undefined;
  parameters: Map<string, string>;
  changes: Change[];
  /** Whether clocks are inputs like any other, by `multiclock on` or by `clk2fflogic`. */
  hasFreeClocks: boolean;
}

/** These keep the design's behaviour, or only print. */
const PASSED_OVER = new RegExp(
  "^(proc(_\\w+)?|opt(_(expr|merge|muxtree|reduce|share|dff|clean|mem))?|clean|flatten|wreduce|peepopt" +
    "|memory(_(collect|dff|map|nordff|share|unpack))?|dffunmap|pmuxtree|simplemap|aigmap|splitnets" +
    "|autoname|check|stat|ls|dump|log|echo|show|write_\\w+)$",
);

const FLAVORS: readonly Flavor[] = ["assert", "assume", "cover", "live", "fair"];
const CONVERSIONS = new Map<string, [Flavor, Flavor]>([
  ["-assert2assume", ["assert", "assume"]],
  ["-assume2assert", ["assume", "assert"]],
]);

export function readScript(lines: readonly Line[], multiclock: boolean, file: string): Script {
  const reader = new ScriptReader(multiclock);
  for (const command of splitCommands(lines)) reader.take(command);
  reader.finish(lines[0] ?? { file, line: 1 });
  return reader;
}

export const unquote = (word: string) => word.replace(/^"(.*)"$/, "$1");

class ScriptReader implements Script {
  readonly reads: Read[] = [];
  readonly includes: string[] = [];
  readonly parameters = new Map<string, string>();
  readonly changes: Change[] = [];
  top: string | undefined;
  readonly #defines = new Map<string, string>();
  /** The modules whose parameters are set, each with a line that does. */
  readonly #configured = new Map<string, Line>();
  #asyncToSync: Line | undefined;

  constructor(public hasFreeClocks: boolean) {}

  take(command: Command): void {
    const { name, words, place } = command;
    const hasOnly = (options: RegExp) => words.every((word) => options.test(word));
    if (name === "read" || name === "read_verilog") this.#read(command);
    else if (name === "verilog_defines") this.#readOptions(command, this.#defines);
    else if (name === "prep" || name === "hierarchy") this.#chooseTop(command);
    else if (name === "chparam") this.#setParameters(command);
    else if (name === "chformal") this.#changeChecks(command);
    else if (name === "clk2fflogic" && words.length === 0) this.hasFreeClocks = true;
    else if (name === "async2sync") this.#asyncToSync = place;
    else if (name === "rename" && hasOnly(/^-witness$/)) return;
    else if (name === "setundef" && hasOnly(/^-(undriven|anyseq)$/)) return;
    else if (!PASSED_OVER.test(name)) throw command.unsupported();
  }

  finish(start: Omit<Line, "text">): void {
    if (this.reads.length === 0)
      throw refusal(start, 'The task reads no file. Add "read -formal FILE" under [script].');
    for (const [module, place] of this.#configured) {
      if (module !== this.top)
        throw refusal(
          place,
          `kstep sets parameters only of the module that "prep -top" names, which is not ${module}.`,
        );
    }
    const early = this.changes.find(({ action }) => action === "early");
    const oneClockOnly = this.#asyncToSync ?? early?.place;
    if (this.hasFreeClocks && oneClockOnly)
      throw refusal(
        oneClockOnly,
        "kstep implements this command only without multiclock and clk2fflogic.",
      );
  }

  #read(command: Command): void {
    const { words, place } = command;
    if (command.name === "read" && this.#setForLaterReads(command)) return;
    const defines = new Map(this.#defines);
    const isFormal = words.includes("-formal");
    for (const file of this.#readOptions(command, defines))
      this.reads.push({ pattern: unquote(file), defines: [...defines], isFormal, place });
  }

  #setForLaterReads(command: Command): boolean {
    const [option, ...values] = command.words;
    if (option === "-define") for (const value of values) define(this.#defines, value, command);
    else if (option === "-undef") for (const value of values) this.#defines.delete(value);
    else if (option === "-incdir") this.includes.push(...values.map(unquote));
    else return option === "-noverific";
    return true;
  }

  /** Gives the words that are no options. */
  #readOptions(command: Command, defines: Map<string, string>): string[] {
    const files: string[] = [];
    for (let word; (word = command.words.shift()) !== undefined;) {
      const [option = ""] = /^-[DUI]/.exec(word) ?? [];
      const value = option && (word.slice(2) || command.value(option));
      if (option === "-D") define(defines, value, command);
      else if (option === "-U") defines.delete(value);
      else if (option === "-I") this.includes.push(unquote(value));
      else if (!word.startsWith("-")) files.push(word);
      else if (
        !/^-(formal|sv(20\d\d)?|vlog(95|2k)|defer|(no)?mem2reg|noopt|noautowire|noblackbox|nodisplay|pwires)$/.test(
          word,
        )
      )
        throw command.unsupported(word);
    }
    return files;
  }

  #chooseTop(command: Command): void {
    const set: [string, string][] = [];
    for (let word; (word = command.words.shift()) !== undefined;) {
      if (word === "-top") this.top = command.value(word).replace(/^\\/, "");
      else if (word === "-chparam") set.push([command.value(word), command.value(word)]);
      else if (
        !/^-(auto-top|(sim|smt)?check|purge_lib|flatten|ifx|memx|nomem|(no)?rdff|nokeepdc)$/.test(
          word,
        )
      )
        throw command.unsupported(word);
    }
    this.#configure(this.top, set, command);
  }

  #setParameters(command: Command): void {
    const set: [string, string][] = [];
    while (command.words[0] === "-set") {
      command.words.shift();
      set.push([command.value("-set"), command.value("-set")]);
    }
    const [module, other] = command.words;
    if (other !== undefined || module?.startsWith("-")) throw command.unsupported(other ?? module);
    this.#configure(module?.replace(/^\\/, ""), set, command);
  }

  #configure(module: string | undefined, set: [string, string][], { place }: Command): void {
    if (set.length === 0) return;
    if (module === undefined) throw refusal(place, "Name the module whose parameters are set.");
    this.#configured.set(module, place);
    const [, isParameter] = verilogRules.parameters;
    for (const [name, value] of set) {
      if (!isParameter({ [name]: value }))
        throw refusal(
          place,
          `${name} must be set to a Verilog constant or a "string", not ${value}.`,
        );
      this.parameters.set(name, value);
    }
  }

  #changeChecks(command: Command): void {
    const { place } = command;
    const chosen = FLAVORS.filter((flavor) => command.words.includes(`-${flavor}`));
    const flavors = chosen.length > 0 ? chosen : [...FLAVORS];
    for (let word; (word = command.words.shift()) !== undefined;) {
      const conversion = CONVERSIONS.get(word);
      if (word === "-early") this.changes.push({ action: "early", flavors, place });
      else if (word === "-remove") this.changes.push({ action: "remove", flavors, place });
      else if (word === "-skip") this.changes.push(skip(command, flavors));
      else if (conversion) {
        const [from, to] = conversion;
        this.changes.push({ action: "convert", flavors: [from], to, place });
      } else if (word !== "-lower" && !chosen.some((flavor) => word === `-${flavor}`))
        throw command.unsupported(word);
    }
  }
}

function skip(command: Command, flavors: Flavor[]): Change {
  const steps = command.value("-skip");
  if (!/^\d{1,4}$/.test(steps)) throw command.unsupported(`-skip ${steps}`);
  return { action: "skip", steps: Number(steps), flavors, place: command.place };
}

function define(defines: Map<string, string>, setting: string, { place }: Command): void {
  const [, name, value = ""] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/.exec(setting) ?? [];
  if (name === undefined || /\/\*|\\$/.test(value))
    throw refusal(place, `A macro is defined as NAME or NAME=VALUE, not as ${setting}.`);
  defines.set(name, value);
}
