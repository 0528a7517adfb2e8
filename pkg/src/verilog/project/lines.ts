/** An .sby file as numbered lines, and the error that names one of them. */
import { KstepError } from "../../error.js";

const MAX_KILOBYTES = 1024;

export interface Line {
  text: string;
  file: string;
  /** Counted from 1. A line that Python builds has the number of its `output`. */
  line: number;
}

export function refusal({ file, line }: Omit<Line, "text">, message: string): KstepError {
  return new KstepError("bad-design", message, { file, line });
}

export function splitLines(file: string, content: string | Uint8Array): Line[] {
  if (content.length > MAX_KILOBYTES * 1024) {
    throw new KstepError("too-large", `${file} is larger than the limit of ${MAX_KILOBYTES} kB.`);
  }
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  if (text.includes("\0")) {
    throw refusal({ file, line: 1 }, "The file is not UTF-8 text. Save it as that.");
  }
  return text
    .replace(/^\uFEFF/, "")
    .split(/\r\n?|\n/)
    .map((each, at) => ({ text: each, file, line: at + 1 }));
}

/** The words before the first that starts with `#`. */
export function wordsOf(text: string): string[] {
  const words = text.match(/\S+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return comment < 0 ? words : words.slice(0, comment);
}
