import { useEffect, useState } from "react";
import { useToast } from "../../ui/Toast";

export const PASTE_THE_PATH =
  "A browser does not tell Satchel where a file is. Paste the file’s full path as the address.";

/** The paths of the files dropped on the window that wait to be added, and a function that moves on to the next. */
export function useDroppedFiles(): [paths: string[], next: () => void] {
  const [paths, setPaths] = useState<string[]>([]);
  const toast = useToast();
  useEffect(() => {
    const ended = new AbortController();
    const { signal } = ended;
    // Left alone, a dropped file or link takes the page's place. Only text may go into a field.
    const hold = (event: DragEvent) => {
      const hasFiles = event.dataTransfer?.types.includes("Files");
      if (hasFiles || !(event.target instanceof HTMLInputElement)) event.preventDefault();
      if (event.type === "drop" && hasFiles && !("runtime" in window)) {
        toast({ tone: "danger", title: "The file was not added", detail: PASTE_THE_PATH });
      }
    };
    const take = (event: Event) => setPaths((event as CustomEvent<string[]>).detail.filter(Boolean));
    window.addEventListener("dragover", hold, { signal });
    window.addEventListener("drop", hold, { signal });
    window.addEventListener("satchel:files", take, { signal });
    return () => ended.abort();
  }, [toast]);
  return [paths, () => setPaths((waiting) => waiting.slice(1))];
}
