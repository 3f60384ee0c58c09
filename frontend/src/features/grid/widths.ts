import type { Column } from "../../api/types";

const MIN_WIDTH = 72;
const MAX_WIDTH = 340;
const CELL_PADDING = 28;
const TITLE_PADDING = 56;
// Beyond this the eye loses the row between one column and the next.
const MOST_GROWTH = 220;

const ruler = document.createElement("canvas").getContext("2d");

// Letter by letter, since shaping thousands of whole values would delay the first rows.
function textRuler(): (text: string) => number {
  if (!ruler) return (text) => text.length * 8;
  ruler.font = '13px "Inter Variable", sans-serif';
  const letters = new Map<string, number>();
  return (text) => {
    let sum = 0;
    // Digits are shown at one width, which is about that of a zero.
    for (const letter of text.slice(0, MAX_WIDTH).replace(/\d/g, "0")) {
      const width = letters.get(letter) ?? ruler.measureText(letter).width;
      letters.set(letter, width);
      sum += width;
    }
    return sum * 1.04;
  };
}

/** A width for the title and these values. `trim` is what a cell draws beside its text. */
export function fittingWidth(column: Column, samples: string[], trim: number): number {
  const textWidth = textRuler();
  const widths = samples
    .filter(Boolean)
    .map(textWidth)
    .sort((a, b) => a - b);
  // Text ignores its few longest values. Numbers get room for the longer ones further down.
  const content =
    column.type === "number"
      ? (widths.at(-1) ?? 0) + textWidth("00")
      : (widths[Math.floor(widths.length * (column.type === "text" && !trim ? 0.97 : 0.999))] ?? 0);
  const wanted = Math.max(content + CELL_PADDING + trim, textWidth(column.title) + TITLE_PADDING);
  return Math.ceil(Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, wanted)));
}

/** The width that cuts no digit off any of these numbers. */
export function wholeWidth(samples: string[]): number {
  const longest = samples.reduce((a, b) => (b.length > a.length ? b : a), "");
  return Math.min(MAX_WIDTH, Math.ceil(textRuler()(longest)) + CELL_PADDING);
}

/** Shares spare room out, mostly to text, since later rows may be longer than those measured. */
export function fillRoom<T extends { width: number; type: Column["type"] }>(columns: T[], room: number): T[] {
  const claim = ({ type, width }: T) => (type === "number" || type === "boolean" ? width / 4 : width);
  const spare = Math.max(0, room - columns.reduce((sum, { width }) => sum + width, 0));
  const claims = columns.reduce((sum, column) => sum + claim(column), 0);
  return columns.map((column) => ({
    ...column,
    width: column.width + Math.floor(Math.min(MOST_GROWTH, claim(column), (spare * claim(column)) / claims)),
  }));
}
