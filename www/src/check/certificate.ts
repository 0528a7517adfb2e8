/** Some checked proofs of BTOR2 have no certificate, and only writing one tells which. */
import { toCertificate, type Result } from "kstep";
import { useEffect, useState } from "preact/hooks";
import { capitalized, messageOf } from "../common/format.js";
import type { Model } from "../common/model.js";

/** Why there is no certificate for the property with this label, by default for the whole model. */
export function useObjectionToCertificate(
  { bytes }: Model,
  result: Result | undefined,
  property?: string,
): string | undefined {
  const [refusal, setRefusal] = useState<string>();
  const isInDoubt = result?.words !== undefined;
  useEffect(() => {
    setRefusal(undefined);
    if (!isInDoubt) return;
    const controller = new AbortController();
    const { signal } = controller;
    toCertificate(bytes, result, { property, signal }).catch((error: unknown) => {
      if (!signal.aborted) setRefusal(capitalized(messageOf(error)));
    });
    return () => controller.abort();
  }, [bytes, isInDoubt, property]);
  return refusal;
}
