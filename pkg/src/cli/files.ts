/** Reading and writing, with failures in the user's terms. */
import {
  accessSync,
  constants,
  createReadStream,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../message.js";
import { requireSize } from "../source.js";
import { UsageError } from "./usage-error.js";

export async function readInput(path: string): Promise<Uint8Array> {
  if (path === "-") return readStream(process.stdin);
  const status = attempt("read", path, () => statSync(path));
  // A pipe or a device has no size to go by, and may have no end.
  if (!status.isFile() && !status.isDirectory()) {
    return readStream(
      createReadStream("", { fd: attempt("read", path, () => openSync(path, "r")) }),
    );
  }
  requireSize(status.size);
  return attempt("read", path, () => readFileSync(path));
}

async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks = [];
  let size = 0;
  for await (const chunk of stream) {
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
export function requireWritable(path: string, inputs: readonly string[]): void {
  attempt("write", path, () => {
    const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
    accessSync(existing ? path : dirname(path), constants.W_OK);
    if (!existing) return;
    if (existing.isDirectory()) throw new Error("it is a folder");
    const isSame = (input: string): boolean => {
      const status = statSync(input, { bigint: true, throwIfNoEntry: false });
      return status?.dev === existing.dev && status.ino === existing.ino;
    };
    if (existing.isFile() && inputs.some(isSame)) throw new Error("it is also an input");
  });
}

function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // Node wraps the cause in a code and a system call: "ENOENT: no such file, open 'x'".
    const cause = messageOf(error).replace(/^E[A-Z]+: ([^,]*),[^]*/, "$1");
    throw new UsageError(`Cannot ${verb} ${path}: ${cause}.`);
  }
}
