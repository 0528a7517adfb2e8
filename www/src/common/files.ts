/** Files on their way into and out of the page. */
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";

export interface NamedFile {
  /** With the folders that it came in, separated by `/`. */
  path: string;
  /** Rejects if the file cannot be read, so that the failure stays with this file. */
  read: () => Promise<Uint8Array>;
}

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

export function chosenFiles(files: FileList | null): NamedFile[] {
  return Array.from(files ?? [], (file) => ({
    path: file.webkitRelativePath || file.name,
    read: () => bytesOf(file),
  }));
}

async function filesUnder(entry: FileSystemEntry): Promise<NamedFile[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) {
    const open = () =>
      new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path, read: () => open().then(bytesOf) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: NamedFile[] = [];
  // A reader hands out a folder in batches, and ends with an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[] | DOMException>((resolve) =>
      reader.readEntries(resolve, resolve),
    );
    if (!Array.isArray(batch)) {
      const failure = new Error(`This folder cannot be read from a drop: use “Choose a folder”.`);
      return [{ path, read: () => Promise.reject(failure) }];
    }
    if (batch.length === 0) return files;
    for (const child of batch) files.push(...(await filesUnder(child)));
  }
}

async function filesUnderHandle(handle: FileSystemHandle, path: string): Promise<NamedFile[]> {
  if (handle instanceof FileSystemFileHandle) {
    return [{ path, read: () => handle.getFile().then(bytesOf) }];
  }
  const files: NamedFile[] = [];
  for await (const child of (handle as FileSystemDirectoryHandle).values()) {
    files.push(...(await filesUnderHandle(child, `${path}/${child.name}`)));
  }
  return files;
}

type DroppedItem = DataTransferItem & {
  getAsFileSystemHandle?: () => Promise<FileSystemHandle | null>;
};

/** Chromium refuses to list a folder's entry on a page from file://, but lists its handle. */
async function filesInFolder(item: DroppedItem, entry: FileSystemEntry): Promise<NamedFile[]> {
  const handle = await item.getAsFileSystemHandle?.().catch(() => null);
  if (!handle) return filesUnder(entry);
  return filesUnderHandle(handle, handle.name).catch(() => filesUnder(entry));
}

/** Call it during the drop event: the browser empties `data` afterwards. */
export async function droppedFiles(data: DataTransfer): Promise<NamedFile[]> {
  const items = Array.from(data.items).filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const file = item.getAsFile();
    // Asking whether an item is a folder blocks on the disk, which adds up over hundreds of models.
    const entry = file && isModelName(file.name) ? null : item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesInFolder(item, entry);
    return Promise.resolve(file ? [{ path: file.name, read: () => bytesOf(file) }] : []);
  });
  return (await Promise.all(found)).flat();
}

export const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

const MODEL_EXTENSION = /\.(a[ai]g|btor2?)(\.(gz|xz))?$/i;

export const isModelName = (path: string) => MODEL_EXTENSION.test(path);

export const withoutExtension = (path: string) => path.replace(MODEL_EXTENSION, "");

export const isVerilogName = (path: string) => /\.s?vh?$/i.test(path);

export const isMapName = (path: string) => /\.(aim|ywa|map)$/i.test(path);

/** A byte order mark, as that of UTF-16, goes before `encoding`. */
export const toText = (bytes: Uint8Array, encoding = "utf-8") => legacyHookDecode(bytes, encoding);

export const readText = async (file: NamedFile) => toText(await file.read());

export function download(name: string, content: string | Uint8Array): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content as BlobPart]));
  link.download = name;
  link.click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
