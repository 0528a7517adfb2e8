import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { droppedFiles, type NamedFile } from "./files.js";

/** The whole window takes drops, so that a near miss does not navigate away from a running race. */
export function useWindowDrop(open: (files: NamedFile[]) => Promise<void>): boolean {
  const dragging = useSignal(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const listen = (type: "dragover" | "dragleave" | "drop", act: (data: DataTransfer) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        dragging.value = type === "dragover" || (type === "dragleave" && !!event.relatedTarget);
        act(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    listen("dragover", (data) => (data.dropEffect = "copy"));
    listen("dragleave", () => undefined);
    listen("drop", (data) => void droppedFiles(data).then(open));
    return () => listening.abort();
  }, [open]);
  return dragging.value;
}
