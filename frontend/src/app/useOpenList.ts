import { useEffect, useState } from "react";
import type { Status } from "../api/types";

const NAME = "satchel-open-list";
const YEAR_SECONDS = 365 * 24 * 60 * 60;

// Local storage serves the window, which has no cookies. A cookie serves the browser, where each run has a new port
// and so a new local storage. Where both are switched off, the first list opens.
function recall(): string | undefined {
  try {
    return new RegExp(`${NAME}=([^;]+)`).exec(document.cookie)?.[1] ?? localStorage.getItem(NAME) ?? undefined;
  } catch {
    return undefined;
  }
}

function remember(id: string): void {
  try {
    localStorage.setItem(NAME, id);
    // biome-ignore lint/suspicious/noDocumentCookie: older WebKit has no Cookie Store API
    document.cookie = `${NAME}=${id}; max-age=${YEAR_SECONDS}; samesite=strict`;
  } catch {
    // See recall.
  }
}

/** The list on show, which is the one chosen last, in this run or an earlier one. */
export function useOpenList(lists: readonly Status[]): [Status | undefined, (id: string) => void] {
  const [chosen, choose] = useState(recall);
  const open = lists.find((list) => list.id === chosen) ?? lists[0];
  const id = open?.id;
  useEffect(() => {
    if (id) remember(id);
  }, [id]);
  return [open, choose];
}
