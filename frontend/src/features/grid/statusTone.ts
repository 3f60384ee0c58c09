import type { Column } from "../../api/types";
import { titleWords } from "../../format/cells";
import type { Tone } from "../../ui/tone";
import { CHANGE_COLUMN } from "../changes/history";

const TONES: [Tone, RegExp][] = [
  ["danger", /^(blocked|failed|rejected|overdue|error|critical|urgent|removed)$/i],
  ["warning", /^(pending|waiting|on hold|backordered|high|changed)$/i],
  ["success", /^(done|completed?|approved|shipped|delivered|resolved|paid|in stock|added)$/i],
  ["info", /^(open|new|active|in progress|ordered)$/i],
];

/** Whether a column's values are shown as coloured pills. */
export const isStatusColumn = (column: Column): boolean =>
  column.id === CHANGE_COLUMN ||
  (column.type === "text" && !column.multi && /\b(status|priority)$/.test(titleWords(column.title)));

export const statusTone = (value: string): Tone => TONES.find(([, words]) => words.test(value))?.[0] ?? "neutral";
