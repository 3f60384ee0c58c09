import type { Column } from "../../api/types";
import { titleWords } from "../../format/cells";
import type { Tone } from "../../ui/tone";

const TONES: [Tone, RegExp][] = [
  ["danger", /^(blocked|failed|rejected|overdue|error|critical|urgent)$/i],
  ["warning", /^(pending|waiting|on hold|backordered|high)$/i],
  ["success", /^(done|completed?|approved|shipped|delivered|resolved|paid|in stock)$/i],
  ["info", /^(open|new|active|in progress|ordered)$/i],
];

/** Whether a column's values are shown as coloured pills. */
export const isStatusColumn = (column: Column): boolean =>
  column.type === "text" && !column.multi && /\b(status|priority)$/.test(titleWords(column.title));

export const statusTone = (value: string): Tone => TONES.find(([, words]) => words.test(value))?.[0] ?? "neutral";
