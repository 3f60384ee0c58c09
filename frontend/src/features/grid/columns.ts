import type { ColDef, GridApi } from "ag-grid-community";
import { File, Image, Link, type LucideIcon } from "lucide-react";
import type { Column, Page } from "../../api/types";
import { cellFormat, isIdentifier } from "../../format/cells";
import { Cell, type CellOptions } from "./Cell";
import { ColumnTitle } from "./ColumnTitle";
import { isStatusColumn } from "./statusTone";

const MIN_WIDTH = 72;
const MAX_WIDTH = 340;
const CELL_PADDING = 28;
const TITLE_PADDING = 48;
const PILL_PADDING = 14;
const ICON_WIDTH = 20;
// About what the sidebar and an open record leave of the window.
const GRID_SHARE = 0.6;

const ICONS: Partial<Record<Column["type"], LucideIcon>> = { file: File, image: Image, link: Link };

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = '13px "Inter Variable", sans-serif';
  // Digits are shown at one width, which is about that of a zero.
  return ruler.measureText(text.replace(/\d/g, "0")).width * 1.04;
}

function fittingWidth(column: Column, samples: string[], pill: boolean): number {
  const widths = samples
    .filter(Boolean)
    .map(textWidth)
    .sort((a, b) => a - b);
  // Text ignores its few longest values. Numbers get room for the longer ones further down.
  const content =
    column.type === "number"
      ? (widths.at(-1) ?? 0) + textWidth("000")
      : (widths[Math.floor(widths.length * (column.type === "text" && !pill ? 0.97 : 0.999))] ?? 0);
  const trim = (pill ? PILL_PADDING : 0) + (ICONS[column.type] ? ICON_WIDTH : 0);
  const wanted = Math.max(content + CELL_PADDING + trim, textWidth(column.title) + TITLE_PADDING);
  return Math.ceil(Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, wanted)));
}

/** The grid's columns, with first widths that suit the page's rows. */
export function columnDefinitions({ columns, rows }: Page, key: readonly string[], allColumns: boolean): ColDef[] {
  const fitted = columns.flatMap((column, index) => {
    if (column.hidden && !allColumns) return [];
    const numeric = column.type === "number";
    const options: CellOptions = {
      columnId: column.id,
      format: cellFormat(column, key),
      pill: isStatusColumn(column),
      icon: ICONS[column.type],
    };
    const samples = rows.map((row) => options.format(row.cells[index] ?? ""));
    return {
      colId: column.id,
      headerName: column.title,
      headerComponent: ColumnTitle,
      headerClass: numeric ? "numeric" : undefined,
      cellClass: [numeric ? "numeric" : "", numeric && isIdentifier(column, key) ? "identifier" : ""].filter(Boolean),
      cellRenderer: Cell,
      cellRendererParams: options,
      initialWidth: fittingWidth(column, samples, options.pill),
      stretchy: column.type === "text" && !options.pill,
    };
  });

  // Spare room goes to text, since later rows may be longer than these.
  const spare = window.innerWidth * GRID_SHARE - fitted.reduce((sum, column) => sum + column.initialWidth, 0);
  const share = Math.max(0, Math.floor(spare / Math.max(1, fitted.filter((column) => column.stretchy).length)));
  return fitted.map(({ stretchy, ...column }) =>
    stretchy ? { ...column, initialWidth: Math.min(MAX_WIDTH, column.initialWidth + share) } : column,
  );
}

/** Widens any number column that would cut digits off one of the page's rows. */
export function widenNumbers(grid: GridApi, { columns, rows }: Page): void {
  columns.forEach(({ id, type }, index) => {
    const shown = type === "number" ? grid.getColumn(id) : null;
    if (!shown) return;
    const { format }: CellOptions = shown.getColDef().cellRendererParams;
    const longest = rows
      .map((row) => format(row.cells[index] ?? ""))
      .reduce((a, b) => (b.length > a.length ? b : a), "");
    const newWidth = Math.min(MAX_WIDTH, Math.ceil(textWidth(longest)) + CELL_PADDING);
    if (newWidth > shown.getActualWidth()) grid.setColumnWidths([{ key: id, newWidth }]);
  });
}
