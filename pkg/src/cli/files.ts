/** Reading and writing, with failures in the user's terms. */
import {
  accessSync,
  constants,
  createReadStream,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { addAbortSignal, type Readable } from "node:stream";
import { messageOf } from "../message.js";
import { requireSize } from "../source.js";
import { UsageError } from "./usage-error.js";

/** `stop` ends the wait for a stream. */
export async function readInput(path: string, stop?: AbortSignal): Promise<Uint8Array> {
  if (path === "-") return readStream(process.stdin, stop);
  const status = attempt("read", path, () => statSync(path));
  // A pipe or a device has no size to go by, and may have no end.
  if (!status.isFile() && !status.isDirectory()) {
    return readStream(
      createReadStream("", { fd: attempt("read", path, () => openSync(path, "r")) }),
      stop,
    );
  }
  requireSize(status.size);
  return attempt("read", path, () => readFileSync(path));
}

async function readStream(stream: Readable, stop?: AbortSignal): Promise<Uint8Array> {
  if (stop) addAbortSignal(stop, stream);
  const chunks = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Uint8Array>) {
    requireSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function writeOutput(
  path: string,
  content: string | Uint8Array,
  flag: "w" | "a" = "w",
): void {
  attempt("write", path, () => {
    writeFileSync(path, content, { flag });
  });
}

/** Fails before the search, not after it, and never lets an output replace an input. */
export function requireWritable(path: string, inputs: Iterable<string>): void {
  attempt("write", path, () => {
    const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
    accessSync(existing ? path : dirname(path), constants.W_OK);
    if (!existing) return;
    if (existing.isDirectory()) throw new Error("it is a folder");
    if (isAmong(path, inputs)) throw new Error("it is also an input");
  });
}

/** Whether the path leads to one of these files, under any name. */
export function isAmong(path: string, files: Iterable<string>): boolean {
  const identify = (each: string) => {
    const { dev, ino } = statSync(each, { bigint: true });
    return `${dev} ${ino}`;
  };
  if (kindOf(path) !== "file") return false;
  const own = identify(path);
  return [...files].some((file) => kindOf(file) === "file" && identify(file) === own);
}

export function removeOutput(path: string): void {
  attempt("remove", path, () => {
    rmSync(path);
  });
}

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? "file" : status.isDirectory() ? "folder" : undefined;
  } catch {
    return undefined;
  }
}

/** `$NAME`, `${NAME}`, `$(NAME)` and a leading `~`. A variable that is not set stays. */
export function expandPath(path: string): string {
  return path
    .replace(/^~(?=\/|$)/, homedir)
    .replace(
      /\$(?:(\w+)|\{(\w+)\}|\((\w+)\))/g,
      (whole) => process.env[whole.replace(/\W/g, "")] ?? whole,
    );
}

export function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // Node wraps the cause in a code and a system call: "ENOENT: no such file, open 'x'".
    const cause = messageOf(error).replace(/^E[A-Z]+: ([^,]*),[^]*/, "$1");
    throw new UsageError(`Cannot ${verb} ${path}: ${cause}.`);
  }
}
