import type { Column, FileRef, Page, Row, Value } from "../../api/types";

/** A file as a cell names it. */
export type ListedFile = FileRef & { name: string; looksLikePicture: boolean };

export const holdsFiles = ({ type }: Column): boolean => type === "file" || type === "image";

export const hostOf = (address: string): string => /^\w+:\/\/(?:[^/?#]*@)?([^/?#]+)/.exec(address)?.[1] ?? address;

function nameIn(address: string): string {
  const last = address.split(/[?#]/)[0]?.split("/").filter(Boolean).at(-1) ?? address;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

const WEB_ADDRESS = /^https?:\/\//i;

/** Undefined for a value with nothing to download, such as a folder. */
export function fileOf(column: Column, { label, detail }: Value): ListedFile | undefined {
  const address = detail || label;
  if (!WEB_ADDRESS.test(address)) return undefined;
  const name = !label || WEB_ADDRESS.test(label) ? nameIn(address) : label;
  const looksLikePicture = column.type === "image" || /\.(png|jpe?g|gif|webp|bmp)$/i.test(name);
  return { column: column.id, address, name, looksLikePicture };
}

/** The first few files in each of these columns of a row. */
export const filesIn = (page: Page, row: Row, columns: Column[] = page.columns): ListedFile[] =>
  columns.flatMap((column) => {
    const values = row.files?.[page.columns.findIndex(({ id }) => id === column.id)] ?? [];
    return values.flatMap((value) => fileOf(column, value) ?? []);
  });
