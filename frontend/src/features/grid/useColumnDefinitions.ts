import type { ColDef, ColumnMovedEvent, ColumnResizedEvent } from "ag-grid-community";
import { useMemo } from "react";
import type { Column, Layout } from "../../api/types";
import { LEAST_WIDTH, orderedColumns, withWidth } from "../columns/layout";
import { Cell } from "./Cell";
import { ColumnTitle } from "./ColumnTitle";
import type { ShownColumn } from "./columns";

const defaultColDef: ColDef = {
  sortable: false,
  lockPinned: true,
  minWidth: LEAST_WIDTH,
  headerComponent: ColumnTitle,
  cellRenderer: Cell,
};

function define({ id, title, type, summed, pinned, width }: ShownColumn): ColDef {
  const numeric = type === "number" ? ["numeric"] : [];
  return {
    colId: id,
    headerName: title,
    headerClass: numeric,
    cellClass: type === "number" && !summed ? [...numeric, "identifier"] : numeric,
    pinned: pinned ? "left" : null,
    width,
  };
}

/** AG Grid's column properties. What the person drags comes back as a new layout. */
export function useColumnDefinitions(
  shown: ShownColumn[],
  all: Column[],
  layout: Layout,
  onLayout: (layout: Layout) => void,
) {
  // By way of text, so that new rows do not rebuild the columns.
  const definitions = JSON.stringify(shown.map(define));
  const columnDefs = useMemo((): ColDef[] => JSON.parse(definitions), [definitions]);

  return {
    columnDefs,
    defaultColDef,
    onColumnResized({ finished, source, column }: ColumnResizedEvent) {
      if (!finished || source !== "uiColumnResized" || !column) return;
      onLayout(withWidth(layout, column.getColId(), column.getActualWidth()));
    },
    onColumnMoved({ finished, source, api }: ColumnMovedEvent) {
      if (!finished || source !== "uiColumnMoved") return;
      const dragged = api.getAllDisplayedColumns().map((column) => column.getColId());
      const moved = new Set(dragged);
      // Hidden columns keep their places.
      const order = orderedColumns(all, layout).map(({ id }) => (moved.has(id) ? (dragged.shift() ?? id) : id));
      onLayout({ ...layout, order });
    },
  };
}
