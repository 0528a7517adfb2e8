/** The section [tasks], and the lines of the file that apply to one task. */
import { refusal, wordsOf, type Line } from "./lines.js";
import { expandPython } from "./python.js";

/** The file is read once for each task. */
const MAX_TASKS = 1000;

export interface Selection {
  /** All tasks of the file, in order. */
  names: Set<string>;
  defaults: Set<string>;
  /** Without tags, Python and the section [tasks]. */
  lines: Line[];
}

/** Without a task, only the list of tasks is read. */
export function selectLines(lines: readonly Line[], task?: string): Selection {
  const selector = new Selector(task);
  let block: { start: Line; lines: Line[] } | undefined;
  for (const line of lines) {
    const marker = wordsOf(line.text).join(" ");
    if (block === undefined) {
      if (marker === "--pycode-begin--") block = { start: line, lines: [] };
      else selector.take(line);
    } else if (marker === "--pycode-end--") {
      selector.takePython(block.lines);
      block = undefined;
    } else block.lines.push(line);
  }
  if (block) throw refusal(block.start, "This block of Python has no --pycode-end--.");
  return selector;
}

const isPattern = (word: string) => /[(?*.[\]|)]/.test(word);

/** Among the names and tags of [tasks], SymbiYosys takes regular expressions. */
function matcher(pattern: string, place: Line): (name: string) => boolean {
  if (!isPattern(pattern)) return (name) => name === pattern;
  // Repetition of a group, or much of it, can take exponential time.
  if (!/\)[*+{]/.test(pattern) && pattern.split(/[*+{]/).length <= 5) {
    try {
      const expression = new RegExp(`^(?:${pattern})$`);
      return (name) => expression.test(name);
    } catch {
      // The error below names the line.
    }
  }
  throw refusal(place, `"${pattern}" is not a name, nor a simple regular expression.`);
}

class Selector implements Selection {
  readonly names = new Set<string>();
  readonly defaults = new Set<string>();
  readonly lines: Line[] = [];
  readonly #known = new Set<string>();
  readonly #active = new Set<string>();
  #isInTasks = false;
  /** Inside a block that a tag has opened: whether it applies. */
  #block: boolean | undefined;

  constructor(private readonly task: string | undefined) {}

  takePython(block: readonly Line[]): void {
    // Python among the other sections must not keep the tasks from being listed.
    if (this.task === undefined && !this.#isInTasks && this.names.size > 0) return;
    for (const line of expandPython(block, this.task ?? "", this.#active)) this.take(line);
  }

  take(line: Line): void {
    const words = wordsOf(line.text);
    if (words[0]?.startsWith("[")) this.#isInTasks = false;
    if (this.#block !== undefined && words.join(" ") === "--") this.#block = undefined;
    else if (this.#isInTasks) this.#declare(words, line);
    else if (words.join("") === "[tasks]" && this.#block !== false) this.#isInTasks = true;
    else this.#filter(line);
  }

  #filter(line: Line): void {
    const [prefix, negation, tag = ""] = /^(~?)([^\s:#]+):\s*/.exec(line.text) ?? [];
    if (prefix === undefined || !this.#known.has(tag)) {
      const isMistyped =
        prefix !== undefined && this.#known.size > 0 && /^\S+:(\s|$)/.test(line.text);
      if (isMistyped) throw refusal(line, `[tasks] has no task or tag "${tag}".`);
      if (this.#block !== false) this.lines.push(line);
      return;
    }
    const applies = this.#active.has(tag) === (negation === "");
    const text = line.text.slice(prefix.length);
    if (text === "") this.#block = applies;
    else if (applies && this.#block !== false) this.lines.push({ ...line, text });
  }

  #declare(words: string[], line: Line): void {
    const [before = "", after, ...rest] = words.join(" ").split(":");
    if (rest.length > 0) throw refusal(line, 'A line of [tasks] is "name tags" or "names: tags".');
    const names = after === undefined ? words.slice(0, 1) : wordsOf(before);
    const given = after === undefined ? words.slice(1) : wordsOf(after);
    const tags = given.filter((tag) => tag !== "default");
    for (const word of [...tags, ...names]) if (!isPattern(word)) this.#known.add(word);
    for (const name of names) {
      if (!isPattern(name)) {
        this.names.add(name);
        if (given.includes("default")) this.defaults.add(name);
      }
      if (this.task !== undefined && matcher(name, line)(this.task))
        this.#activate([this.task, ...tags], line);
    }
    if (this.names.size > MAX_TASKS) throw refusal(line, `There are over ${MAX_TASKS} tasks.`);
  }

  #activate(tags: string[], line: Line): void {
    for (const tag of tags) {
      const meant = isPattern(tag) ? [...this.#known].filter(matcher(tag, line)) : [tag];
      for (const each of meant) this.#active.add(each);
    }
  }
}
