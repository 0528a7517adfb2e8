/** The evidence that needs the core: writing certificates, and checking those of any tool. */
import { withCovers } from "./design/select.js";
import { KstepError } from "./error.js";
import type { CertificateOptions, ModelSource, Verification, VerifyOptions } from "./options.js";
import type { Result, SafeProperty } from "./result.js";
import { Call, readQueue, searchQueue } from "./runtime/call.js";
import { ask } from "./runtime/link.js";
import { labelOf, selectProperty } from "./selection.js";
import { without } from "./shared/lazy.js";
import { livenessOf } from "./shared/liveness.js";
import { partsOf } from "./shared/proofs.js";
import { snapshot, snapshotModel } from "./source.js";
import { certificateRules, validate, verifyRules } from "./validate.js";
import type { WireLiveness } from "./wire.js";

/** A longer timer would fire at once. It is 24 days. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Checks a witness or a certificate. Evidence that is well formed but wrong is not an error. */
export async function verify(
  model: ModelSource,
  evidence: ModelSource,
  options: VerifyOptions = {},
): Promise<Verification> {
  const settings = validate(options, verifyRules);
  const readModel = snapshotModel(model);
  const readEvidence = snapshot(evidence, "evidence");
  return Call.run(searchQueue, settings, async (call) => {
    const server = await call.connect();
    const check = async (): Promise<Verification> => {
      const link = await server.open(await readModel());
      let property: string | undefined;
      if (settings.property !== undefined) {
        const { properties } = await ask(link, { type: "describe" });
        property = labelOf(selectProperty(properties, settings.property));
      }
      return ask(link, { type: "verify", evidence: await readEvidence(), property });
    };
    return Promise.race([expiry(call, settings.timeoutMs), check()]);
  });
}

/** An error, as any value of `valid` would be taken for an answer. */
function expiry(call: Call, timeoutMs = Infinity): Promise<never> {
  return new Promise((_, reject) => {
    if (timeoutMs > MAX_TIMER_MS) return;
    const timer = setTimeout(() => {
      const message = `The evidence was found neither valid nor invalid within ${timeoutMs} ms.`;
      reject(new KstepError("timeout", message));
    }, timeoutMs);
    call.defer(() => {
      clearTimeout(timer);
    });
  });
}

/**
 * Writes a proof, of one property or of all, as the witness circuit that HWMCC's checkers take, or
 * as queries for an SMT solver.
 */
export async function toCertificate(
  model: ModelSource,
  result: Result,
  options: CertificateOptions = {},
): Promise<Uint8Array> {
  const settings = validate(options, certificateRules);
  const read = snapshotModel(model);
  const proved = selectProofs(result, settings.property);
  const parts = partsOf(proved.filter(({ kind }) => kind !== "justice"));
  const justice = proved
    .filter(({ kind }) => kind === "justice")
    .sort((left, right) => left.index - right.index)
    .map(justiceProof);
  const proofs = parts.map((part) => without(part, ["leansOn"]));
  const { format = "ascii" } = settings;
  return Call.run(readQueue, settings, async (call) => {
    const bytes = await read();
    const link = await (await call.connect(bytes.length)).open(bytes);
    return ask(link, { type: "certificate", proofs, justice, format });
  });
}

function justiceProof({ index, proof }: SafeProperty): [number, WireLiveness] {
  const liveness = livenessOf(proof);
  if (liveness) return [index, liveness];
  throw new KstepError("bad-evidence", `The proof of j${index} is damaged.`);
}

function selectProofs(result: Result, choice: number | string | undefined): SafeProperty[] {
  if (!Array.isArray((result as Partial<Result> | undefined)?.properties)) {
    throw new KstepError(
      "bad-option",
      "toCertificate takes the model, then the result of its check.",
    );
  }
  if (choice !== undefined) {
    const property = selectProperty(withCovers(result), choice);
    if (property.verdict === "safe") return [property];
    throw new KstepError(
      "bad-option",
      `${labelOf(property)} is ${property.verdict}: it has no proof.`,
    );
  }
  const proved = result.properties.filter((property) => property.verdict === "safe");
  if (proved.length === 1 || (proved.length > 1 && result.verdict === "safe")) return proved;
  const badStates = proved.filter(({ kind }) => kind !== "justice");
  if (badStates.length === 1) return badStates;
  const message =
    proved.length > 0
      ? "The result holds several proofs, but not of all properties. Name a property."
      : "The result holds no proof.";
  throw new KstepError("bad-option", message);
}
