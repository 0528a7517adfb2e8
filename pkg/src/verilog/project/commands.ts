/** Splits the section [script] into commands and their words, as Yosys does. */
import { refusal, type Line } from "./lines.js";

export class Command {
  readonly name: string;
  /** Those that are yet to be read. */
  readonly words: string[];

  constructor(
    [name = "", ...words]: string[],
    readonly place: Line,
  ) {
    this.name = name;
    this.words = words;
  }

  /** The word that `option` takes. */
  value(option: string): string {
    const word = this.words.shift();
    if (word === undefined) throw refusal(this.place, `${this.name} ${option} lacks a value.`);
    return word;
  }

  unsupported(detail = ""): Error {
    const what = `${this.name} ${detail}`.trim();
    return refusal(
      this.place,
      `kstep does not implement "${what}", which could change the design.`,
    );
  }
}

export function splitCommands(lines: readonly Line[]): Command[] {
  const commands: Command[] = [];
  let words: string[] = [];
  let start: Line | undefined;
  const finish = () => {
    if (start && words.length > 0) commands.push(new Command(words, start));
    [words, start] = [[], undefined];
  };
  for (const line of lines) {
    const text = line.text.trimEnd();
    for (const word of text.replace(/\\$/, "").match(/"[^"]*"(?=[\s;]|$);*|\S+/g) ?? []) {
      if (word.startsWith("#")) break;
      start ??= line;
      const bare = word.replace(/;{1,3}$/, "");
      if (bare !== "") words.push(bare);
      if (bare !== word) finish();
    }
    if (!text.endsWith("\\")) finish();
  }
  finish();
  return commands;
}
