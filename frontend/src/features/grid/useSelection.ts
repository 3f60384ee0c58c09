import type {
  CellClickedEvent,
  CellFocusedEvent,
  CellKeyDownEvent,
  FullWidthCellKeyDownEvent,
  GridApi,
} from "ag-grid-community";
import { useEffect, useRef, useState } from "react";
import { useView } from "../list/view";
import { rowAt, type Stretch } from "./useStretch";

/** The grid's handlers for selecting a row: the selection follows the focus, and a click or Enter opens the record. */
export function useSelection(grid: GridApi | undefined, stretch: Stretch) {
  const { view, change } = useView();
  // The focus can jump to a row that has not been read yet.
  const [wanted, setWanted] = useState<number>();
  const wantedId = wanted === undefined ? undefined : rowAt(stretch, wanted)?.id;
  useEffect(() => {
    if (wantedId === undefined) return;
    change({ selectedId: wantedId });
    setWanted(undefined);
  }, [wantedId, change]);

  // When a refresh moves the selected row, the focus follows as soon as that row is read.
  const focusedIn = useRef(stretch.revision);
  useEffect(() => {
    const index = stretch.rows.findIndex((row) => row.id === view.selectedId);
    if (index < 0 || focusedIn.current === stretch.revision) return;
    focusedIn.current = stretch.revision;
    const focused = grid?.getFocusedCell();
    if (focused && focused.rowIndex !== stretch.offset + index && document.activeElement?.matches(".ag-cell")) {
      grid?.setFocusedCell(stretch.offset + index, focused.column);
    }
  }, [grid, stretch, view.selectedId]);

  const open = (position: number | null) => {
    setWanted(position ?? undefined);
    change({ recordOpen: true });
  };

  return {
    onCellFocused({ rowIndex }: CellFocusedEvent) {
      focusedIn.current = stretch.revision;
      setWanted(rowIndex ?? undefined);
    },
    onCellClicked: ({ rowIndex }: CellClickedEvent) => open(rowIndex),
    onCellKeyDown({ event, rowIndex }: CellKeyDownEvent | FullWidthCellKeyDownEvent) {
      if (event instanceof KeyboardEvent && event.key === "Enter") open(rowIndex);
    },
  };
}
