import type { Column } from "../../api/types";

/** The types that a column can be given. */
export const TYPES: [Column["type"] | "", string][] = [
  ["", "Automatic"],
  ["text", "Text"],
  ["number", "Number"],
  ["date", "Date"],
  ["instant", "Date and time"],
  ["boolean", "Yes or no"],
  ["link", "Link"],
  ["file", "Files"],
  ["image", "Pictures"],
];
