import { Link, type LucideIcon } from "lucide-react";
import { useMemo, useState } from "react";
import type { Column, Layout, Page, Row } from "../../api/types";
import { type CellFormat, cellFormat, isIdentifier } from "../../format/cells";
import { isPinned, visibleColumns } from "../columns/layout";
import { filesIn, holdsFiles } from "../files/listed";
import { isStatusColumn } from "./statusTone";
import { cellOf } from "./stretch";
import { fillRoom, fittingWidth, wholeWidth } from "./widths";

const PILL_PADDING = 14;
const ICON_WIDTH = 20;
const THUMBNAIL_WIDTH = 32;
const ICONS: Partial<Record<Column["type"], LucideIcon>> = { link: Link };

/** A column with everything that its cells need to draw themselves. */
export type ShownColumn = Column & {
  format: CellFormat;
  pill: boolean;
  icon?: LucideIcon;
  /** Whether its numbers are amounts, which add up, as ids and years do not. */
  summed: boolean;
  pinned: boolean;
  width: number;
};

/** The columns on show. Each is measured on the first rows seen; after that only numbers widen it. */
export function useShownColumns(page: Page, key: readonly string[], layout: Layout, room: number): ShownColumn[] {
  const [measured] = useState(() => new Map<string, number>());
  return useMemo(() => {
    const natural = visibleColumns(page.columns, layout).map((column): ShownColumn => {
      const format = cellFormat(column, key);
      const pill = isStatusColumn(column);
      const icon = ICONS[column.type];
      const summed = column.type === "number" && !isIdentifier(column, key);
      const rows = summed ? page.rows : page.rows.filter((row) => !row.heading);
      const names = (row: Row) =>
        filesIn(page, row, [column])
          .map((file) => file.name)
          .join(" ");
      const samples = () => rows.map((row) => (holdsFiles(column) ? names(row) : format(cellOf(page, row, column.id))));
      const trim = pill
        ? PILL_PADDING
        : holdsFiles(column)
          ? THUMBNAIL_WIDTH * (column.multi ? 2 : 1)
          : icon
            ? ICON_WIDTH
            : 0;
      const name = `${column.type} ${column.id}`;
      let width = measured.get(name) ?? fittingWidth(column, samples(), trim);
      if (column.type === "number") width = Math.max(width, wholeWidth(samples()));
      if (rows.length > 0) measured.set(name, width);
      return { ...column, format, pill, icon, summed, pinned: isPinned(layout, column.id), width };
    });
    // The person's widths come last, so that dragging one edge moves no other.
    return fillRoom(natural, room).map((column) => ({ ...column, width: chosenWidth(layout, column) }));
  }, [page, key, layout, room, measured]);
}

// A column can be called "constructor".
const chosenWidth = ({ widths = {} }: Layout, { id, width }: ShownColumn): number =>
  Object.hasOwn(widths, id) ? (widths[id] ?? width) : width;
