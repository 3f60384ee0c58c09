import { ApiError, http, unwrap } from "../../api/client";
import type { components } from "../../api/schema";

type Lines = components["schemas"]["CopyRequest"];
type Clip = { text: string; html?: string };

// WebKit allows a write only during the key press, so the write starts at once and its content follows.
async function write(clip: Promise<Clip>, kinds: (keyof Clip)[]): Promise<void> {
  try {
    const parts = kinds.map((kind) => {
      const type = kind === "html" ? "text/html" : "text/plain";
      const blob = clip.then((ready) => new Blob([ready[kind] ?? ""], { type }));
      blob.catch(() => {}); // Reported below.
      return [type, blob];
    });
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(parts))]);
    await clip;
  } catch {
    // Where a web view refuses, the window itself can still set plain text.
    const { handled } = await unwrap(http.POST("/api/clipboard", { body: { text: (await clip).text } }));
    if (!handled) {
      throw new ApiError(
        "denied",
        "The browser kept Satchel from the clipboard. Allow it for this page and try again.",
      );
    }
  }
}

/** Copies lines of the grid for a spreadsheet, and gives the number of rows. Call it straight from a key press or click. */
export async function copyRows(listId: string, lines: Lines): Promise<number> {
  const clip = unwrap(http.POST("/api/lists/{id}/copy", { params: { path: { id: listId } }, body: lines }));
  await write(clip, ["text", "html"]);
  return (await clip).rows;
}

export const copyText = (text: string): Promise<void> => write(Promise.resolve({ text }), ["text"]);
