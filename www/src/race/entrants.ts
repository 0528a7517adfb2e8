/** A model is its content: one file under two names is one model. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { group } from "d3-array";
import type { NamedFile } from "../common/files.js";
import type { Entrant } from "./records.js";

export const digestOf = (bytes: Uint8Array) => bytesToHex(sha256(bytes));

/** How version 1 knew a model: by its length and FNV-1a. */
export function fingerprintOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return `${bytes.length}:${(hash >>> 0).toString(16)}`;
}

export interface ModelFile extends NamedFile {
  digest: string;
  /** Only where a model of version 1 may be waiting for its file. */
  fingerprint: string | undefined;
}

/** A file takes its path from any earlier model, and a model that is left without a path goes. */
export function withFiles(entrants: readonly Entrant[], files: readonly ModelFile[]): Entrant[] {
  const byId = new Map(entrants.map((entrant) => [entrant.id, entrant]));
  const idOf = new Map(entrants.map(({ id, digest }) => [digest, id]));
  for (const { path, digest, fingerprint = "" } of files) {
    const waiting = byId.get(fingerprint);
    const id = idOf.get(digest) ?? (waiting && !waiting.digest ? waiting.id : digest);
    const known = byId.get(id);
    byId.set(id, { ...known, id, digest, paths: [...new Set([...(known?.paths ?? []), path])] });
    idOf.set(digest, id);
  }
  const byPath = group(files, ({ path }) => path);
  return [...byId.values()].flatMap((entrant) => {
    const paths = entrant.paths.filter(
      (path) => byPath.get(path)?.some(({ digest }) => digest === entrant.digest) ?? true,
    );
    return paths.length > 0 ? { ...entrant, paths } : [];
  });
}

/** What each model is called, by its id: its first path, with a mark where others have that too. */
export function labelsOf(entrants: readonly Entrant[]): Map<string, string> {
  const owners = group(
    entrants.flatMap(({ paths }) => paths),
    (path) => path,
  );
  return new Map(
    entrants.map(({ id, paths: [path = ""] }) => {
      const shared = (owners.get(path)?.length ?? 0) > 1;
      return [id, shared ? `${path} #${id.slice(-8)}` : path];
    }),
  );
}
