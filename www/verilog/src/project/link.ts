/** A project in a URL's fragment. Versions 1 and 2 are read forever. */
import { strFromU8, strToU8 } from "fflate";
import * as v from "valibot";
import {
  MAX_LENGTH,
  MAX_UNPACKED_BYTES,
  pack,
  readFields,
  unpack,
} from "../../../src/common/link.js";
import { FIRST_PROJECT, PROJECT, type Project } from "./project.js";

const SCHEMAS = { 1: FIRST_PROJECT, 2: PROJECT };

/** Nothing if the project is too large for a link. */
export function writeLink(project: Project): string | undefined {
  const json = JSON.stringify(project);
  if (json.length > MAX_UNPACKED_BYTES) return undefined;
  const fragment = `v=2&design=${pack(strToU8(json))}`;
  return fragment.length <= MAX_LENGTH ? fragment : undefined;
}

export function readLink(fragment: string): Project {
  const fields = readFields(fragment, Object.keys(SCHEMAS));
  const schema = SCHEMAS[fields.get("v") === "1" ? 1 : 2];
  const text = strFromU8(unpack(fields.get("design") ?? ""));
  const read = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
  if (read.success) return read.output;
  throw new Error("This link is damaged: it holds no design.");
}
