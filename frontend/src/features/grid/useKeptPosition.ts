import type { GridApi } from "ag-grid-community";
import { useLayoutEffect, useRef } from "react";
import { api } from "../../api/calls";
import { ROW_BUFFER, ROW_HEIGHT } from "./setup";
import { rowAt, type Stretch } from "./useStretch";

// Pixels tell the row only near the top, since the grid compresses the scroll range of a very long list.
function topRow(grid: GridApi): number {
  const firstDrawn = grid.getFirstDisplayedRowIndex();
  return firstDrawn > 0 ? firstDrawn + ROW_BUFFER : Math.floor(grid.getVerticalPixelRange().top / ROW_HEIGHT);
}

/** Sizes the grid to the result. A new spec starts at the top; a new revision keeps the same row at the top. */
export function useKeptPosition(grid: GridApi | undefined, listId: string, stretch: Stretch): void {
  const shown = useRef<Stretch>(undefined);

  useLayoutEffect(() => {
    if (!grid) return;
    const before = shown.current;
    shown.current = stretch;
    const top = topRow(grid);
    if (before?.matches !== stretch.matches) grid.setRowCount(stretch.matches, true);
    if (!before || top === 0 || stretch.matches === 0) return;

    if (JSON.stringify(before.spec) !== JSON.stringify(stretch.spec)) {
      grid.ensureIndexVisible(0, "top");
      return;
    }
    if (before.revision === stretch.revision) return;

    // The top row itself may have been removed or sorted away, so any row below it can be the anchor.
    const positions = new Map(stretch.rows.map((row, index) => [row.id, stretch.offset + index]));
    for (let position = top; position <= grid.getLastDisplayedRowIndex(); position++) {
      const moved = positions.get(rowAt(before, position)?.id ?? "");
      if (moved === undefined) continue;
      if (moved !== position) grid.ensureIndexVisible(Math.max(0, top + moved - position), "top");
      return;
    }

    const anchor = rowAt(before, top);
    if (!anchor) return;
    api
      .locate(listId, stretch.spec, anchor.id)
      .then(({ position, revision }) => {
        const untouched = !grid.isDestroyed() && topRow(grid) === top && shown.current?.spec === stretch.spec;
        if (untouched && position >= 0 && revision === stretch.revision) grid.ensureIndexVisible(position, "top");
      })
      .catch(() => {}); // The grid then stays at the same row number.
  }, [grid, listId, stretch]);
}
