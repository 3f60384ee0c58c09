import type { Column } from "../../api/types";
import type { Filter } from "../list/place";
import { type Chip, isDated, isLower, isUpper } from "./chips";
import { readNumber, typedNumber } from "./numbers";

const MODES = {
  any: "is any of",
  none: "is none of",
  "~": "contains",
  "!~": "does not contain",
  "=": "is",
  "!=": "is not",
  range: "is in a range",
  period: "is in a period",
  empty: "is empty",
  filled: "is not empty",
};

type Mode = keyof typeof MODES;
type Bound = { op: Filter["op"]; text: string };

/** A filter while it is being edited. Each mode reads its own fields, so trying another mode loses nothing. */
export type Draft = { mode: Mode; ticked: string[]; text: string; period: string; lower: Bound; upper: Bound };

function suitedModes(column: Column): [Mode, ...Mode[]] {
  if (isDated(column)) return ["period", "range", "=", "!="];
  if (column.type === "number") return ["range", "=", "!="];
  if (column.type === "boolean") return ["any", "none"];
  if (column.type === "rich-text" || column.type === "json") return ["~", "!~", "=", "!="];
  return ["any", "none", "~", "!~", "=", "!="];
}

/** The modes that suit a column, and the one in use: a source's view may compare in any way. */
export const modesOf = (column: Column, current: Mode) =>
  [...new Set<Mode>([...suitedModes(column), current, "empty", "filled"])].map((mode) => [mode, MODES[mode]] as const);

function modeOf(column: Column, filter: Filter): Mode {
  const { op, values } = filter;
  if (op === "~" || op === "!~") return op;
  if (op !== "=" && op !== "!=") return "range";
  if (values.length === 1 && values[0] === "") return op === "=" ? "empty" : "filled";
  if (values.length > 1 || suitedModes(column).includes("any")) return op === "=" ? "any" : "none";
  return op === "=" && isDated(column) && /^[a-z]/.test(values[0] ?? "") ? "period" : op;
}

export function draftOf(column: Column, chip: Chip | undefined, locale?: string): Draft {
  const mode = chip ? modeOf(column, chip[0]) : suitedModes(column)[0];
  const typed = (filter?: Filter) => {
    const value = filter?.values[0] ?? "";
    return column.type === "number" && !mode.endsWith("~") ? typedNumber(value, column.percent, locale) : value;
  };
  const [lower, upper] = [chip?.find(isLower), chip?.find(isUpper)];
  return {
    mode,
    ticked: chip && (mode === "any" || mode === "none") ? chip[0].values : [],
    text: mode === "period" ? "" : typed(chip?.[0]),
    period: (mode === "period" && chip?.[0].values[0]) || "last 7 days",
    lower: { op: lower?.op ?? ">=", text: typed(lower) },
    upper: { op: upper?.op ?? "<=", text: typed(upper) },
  };
}

/** The filters that a draft stands for. Throws a sentence for the person if it is not finished. */
export function filtersOf(column: Column, draft: Draft, locale?: string): Filter[] {
  const filter = (op: Filter["op"], ...values: string[]) => ({ column: column.id, op, values });
  const read = (op: Filter["op"], typed: string) => {
    const text = typed.trim();
    if (!text) throw new Error(isDated(column) ? "Choose a date." : "Type a value.");
    if (column.type !== "number" || op.endsWith("~")) return filter(op, text);
    const number = readNumber(text, column.percent, locale);
    if (number) return filter(op, number);
    throw new Error(`“${text}” is not a number. Write it like ${(1234.5).toLocaleString(locale)}.`);
  };

  switch (draft.mode) {
    case "any":
    case "none":
      if (draft.ticked.length === 0) throw new Error("Tick at least one value.");
      return [filter(draft.mode === "any" ? "=" : "!=", ...draft.ticked)];
    case "empty":
    case "filled":
      return [filter(draft.mode === "empty" ? "=" : "!=", "")];
    case "period":
      if (/^(last|next) 0* /.test(draft.period)) throw new Error("Type how many, from 1 up.");
      return [filter("=", draft.period)];
    case "range": {
      const ends = [draft.lower, draft.upper].filter(({ text }) => text.trim()).map(({ op, text }) => read(op, text));
      if (ends.length === 0) throw new Error("Fill in one end of the range, or both.");
      const [from, to] = ends.map(({ values }) => positionOf(column, values[0]));
      if (from !== undefined && to !== undefined && from > to) throw new Error("The range ends before it starts.");
      return ends;
    }
    default:
      return [read(draft.mode, draft.text)];
  }
}

/** Where a number or a plain date lies on its line; NaN for anything else. */
export function positionOf(column: Column, value = ""): number {
  if (!isDated(column)) return Number(value);
  return /^\d{4}-\d\d-\d\d$/.test(value) ? Date.parse(value) : Number.NaN;
}
