import { size } from "../../format/words";

/** Sizes to choose from, with the present one among them even if a command set it. */
export const sizeOptions = (offered: number[], present: number): [string, string][] =>
  [...new Set([...offered, present])].sort((a, b) => a - b).map((bytes) => [String(bytes), size(bytes)]);
