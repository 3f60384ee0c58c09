import type { GridApi } from "ag-grid-community";
import { useEffect, useLayoutEffect, useRef } from "react";
import { ROW_BUFFER, ROW_HEIGHT } from "./setup";
import { type Locate, lineOf, rowAt, type Stretch, subjectOf } from "./stretch";

/** The line at the top of the grid. The number serves if the row has gone. */
export type Top = { topId?: string; topLine?: number };

// Pixels tell the line only near the top, since the grid compresses the scroll range of a very long list.
function topLineOf(grid: GridApi): number {
  const firstDrawn = grid.getFirstDisplayedRowIndex();
  return firstDrawn > 0 ? firstDrawn + ROW_BUFFER : Math.floor(grid.getVerticalPixelRange().top / ROW_HEIGHT);
}

/** Where the top has moved to, going by any line in sight, since the top one may have been removed or sorted away. */
function movedTop(before: Stretch, after: Stretch, top: number, bottom: number): number | undefined {
  for (let line = top; line <= bottom; line++) {
    const moved = lineOf(after, rowAt(before, line)?.id);
    if (moved !== undefined) return Math.max(0, top + moved - line);
  }
  return undefined;
}

/**
 * Sizes the grid to the result. It opens at `saved`, a new subject starts at the top, and a new revision keeps the same
 * row at the top. The function that it returns reports the top, and is for the end of a scroll.
 */
export function useKeptPosition(
  grid: GridApi | undefined,
  stretch: Stretch,
  locate: Locate,
  restoring: boolean,
  saved: Top,
  onTop: (top: Top) => void,
) {
  const shown = useRef<Stretch>(undefined);
  const seeking = useRef(0);

  function report() {
    if (!grid || grid.isDestroyed() || seeking.current > 0) return;
    const topLine = topLineOf(grid);
    const topId = topLine > 0 ? rowAt(stretch, topLine)?.id : undefined;
    if (topLine !== (saved.topLine ?? 0) || topId !== (saved.topId || undefined)) onTop({ topId, topLine });
  }

  async function seek(grid: GridApi, id: string | undefined, otherwise: number) {
    const from = topLineOf(grid);
    seeking.current++;
    const found = id ? await locate(stretch.spec, id).catch(() => undefined) : undefined;
    seeking.current--;
    const now = shown.current;
    if (grid.isDestroyed() || topLineOf(grid) !== from || !now?.lines) return;
    if (subjectOf(now.spec) !== subjectOf(stretch.spec)) return;
    const line = Math.min(found && found.position >= 0 ? found.position : otherwise, now.lines - 1);
    if (line !== from) grid.ensureIndexVisible(line, "top");
  }

  // biome-ignore lint/correctness/useExhaustiveDependencies: only new lines move the grid
  useLayoutEffect(() => {
    if (!grid) return;
    const before = shown.current;
    shown.current = stretch;
    const top = topLineOf(grid);
    const bottom = grid.getLastDisplayedRowIndex();
    if (before?.lines !== stretch.lines) grid.setRowCount(stretch.lines, true);
    if (!before && restoring && saved.topLine) void seek(grid, saved.topId, saved.topLine);
    if (!before || top === 0 || stretch.lines === 0) return;

    if (subjectOf(before.spec) !== subjectOf(stretch.spec)) grid.ensureIndexVisible(0, "top");
    else if (before.revision !== stretch.revision) {
      const moved = movedTop(before, stretch, top, bottom);
      if (moved === undefined) void seek(grid, rowAt(before, top)?.id, top);
      else if (moved !== top) grid.ensureIndexVisible(moved, "top");
    }
  }, [grid, stretch]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the top row may be read only after the scroll has ended
  useEffect(report, [stretch]);
  return report;
}
