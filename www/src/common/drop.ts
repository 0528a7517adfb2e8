import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { droppedFiles, type NamedFile } from "./files.js";

/** The whole window takes drops, so that a near miss does not navigate away from a running race. */
export function useWindowDrop(open: (files: NamedFile[], target: Element) => Promise<void>) {
  /** The element over which files are being dragged. */
  const over = useSignal<Element | undefined>(undefined);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: "dragover" | "dragleave" | "drop",
      act: (data: DataTransfer, target: Element) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        // An editor would paste the file's text.
        event.stopPropagation();
        const node = event.target as Node;
        const target = node instanceof Element ? node : (node.parentElement ?? document.body);
        if (type === "dragover") over.value = target;
        else if (type === "drop" || !event.relatedTarget) over.value = undefined;
        act(event.dataTransfer, target);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    listen("dragover", (data) => (data.dropEffect = "copy"));
    listen("dragleave", () => undefined);
    listen("drop", (data, target) => void droppedFiles(data).then((files) => open(files, target)));
    return () => listening.abort();
  }, [open]);
  return over.value;
}
