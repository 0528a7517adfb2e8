/** The files that are about the whole model. Each waits for the check to finish. */
import { packResult, toCertificate, type Result } from "kstep";
import { DownloadButton } from "../common/controls.js";
import { download } from "../common/files.js";
import { stemOf, type Model } from "../common/model.js";
import { certificateExtension } from "../common/property.js";
import { useObjectionToCertificate } from "./certificate.js";
import { reportProblem } from "./state.js";

interface ResultFilesProps {
  model: Model;
  result: Result | undefined;
}

export function ResultFiles({ model, result }: ResultFilesProps) {
  const stem = stemOf(model);
  const unfinished = result ? undefined : "The check has given no result yet.";
  const proved = result?.verdict === "safe" ? result : undefined;
  const uncertified = useObjectionToCertificate(model, proved);
  function saveJson() {
    try {
      download(`${stem}.json`, JSON.stringify(result));
    } catch {
      reportProblem("The result is too large for plain JSON. “Packed” holds all of it.");
    }
  }
  const savePacked = () =>
    result && download(`${stem}.packed.json`, JSON.stringify(packResult(result)));
  const saveCertificate = () =>
    result &&
    void toCertificate(model.bytes, result).then(
      (content) => download(`${stem}.${certificateExtension(result)}`, content),
      reportProblem,
    );
  // None comes or goes with the verdict, which would move its neighbours under a click.
  return (
    <div class="row">
      <DownloadButton label="JSON" objection={unfinished} onClick={saveJson} />
      <DownloadButton
        label="Packed"
        title="The result as JSON in which shared traces and proofs stand once"
        objection={unfinished}
        onClick={savePacked}
      />
      <DownloadButton
        label="Certificate"
        of="all properties"
        title="One certificate for all properties"
        objection={proved ? uncertified : "There is one for all properties once all are safe."}
        onClick={saveCertificate}
      />
    </div>
  );
}
