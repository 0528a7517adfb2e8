/** The files of a zip archive. They are unpacked when read, so that it costs only its packed size. */
import { unzipSync, type Unzipped } from "fflate";
import type { NamedFile } from "./files.js";

const MAX_ENTRY_BYTES = 256 * 2 ** 20;
/** Finding an entry takes a pass over all, so neighbours are unpacked together. */
const BATCH_BYTES = 8 * 2 ** 20;

export async function entriesOf(file: NamedFile): Promise<NamedFile[]> {
  const archive = await file.read();
  const unpack = (names: Set<string>) =>
    unzipSync(archive, { filter: ({ name }) => names.has(name) });
  let unpacked: { batch: Set<string>; files: Unzipped } | undefined;

  async function read(name: string, size: number, batch: Set<string>): Promise<Uint8Array> {
    if (size > MAX_ENTRY_BYTES) throw new Error("The file unpacks to more than 256 MB.");
    if (unpacked?.batch !== batch) {
      // Lets the page be drawn between batches.
      await new Promise((resolve) => setTimeout(resolve));
      try {
        unpacked = { batch, files: unpack(batch) };
      } catch {
        // A damaged entry must not cost its neighbours.
        unpacked = { batch, files: {} };
      }
    }
    const bytes = unpacked.files[name] ?? unpack(new Set([name]))[name];
    if (!bytes) throw new Error("The file cannot be unpacked.");
    return bytes;
  }

  const entries: NamedFile[] = [];
  let [batch, batchBytes] = [new Set<string>(), 0];
  unzipSync(archive, {
    filter: ({ name, originalSize }) => {
      if (name.endsWith("/")) return false;
      batchBytes += originalSize;
      if (batchBytes > BATCH_BYTES) [batch, batchBytes] = [new Set(), originalSize];
      const own = batch.add(name);
      entries.push({ path: `${file.path}/${name}`, read: () => read(name, originalSize, own) });
      return false;
    },
  });
  return entries;
}
