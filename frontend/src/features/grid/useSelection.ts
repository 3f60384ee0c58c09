import type { GridApi } from "ag-grid-community";
import { useCallback, useEffect, useRef, useState } from "react";
import { type Locate, lineOf, rowAt, type Stretch } from "./stretch";

/** Some lines of the grid, one after another. */
export type Lines = { offset: number; limit: number };

type Point = { line: number; id?: string };
/** Line numbers hold for one spec and revision only. */
type Range = { spec: string; revision: number; ends: [Point, Point] | "all" };

type Options = {
  grid: GridApi | undefined;
  stretch: Stretch;
  /** Set while the stretch is of an earlier spec. */
  outdated: boolean;
  /** Whether the grid opens at a saved place. */
  restoring: boolean;
  selectedId?: string;
  onSelect: (id: string) => void;
  locate: Locate;
};

function linesOf({ ends }: Range, lines: number): Lines {
  if (ends === "all") return { offset: 0, limit: lines };
  const [a, b] = ends;
  return { offset: Math.min(a.line, b.line), limit: Math.abs(a.line - b.line) + 1 };
}

/** The selected row, which follows the focus, and the range of lines that may be selected around it. */
export function useSelection({ grid, stretch, outdated, restoring, selectedId, onSelect, locate }: Options) {
  const spec = JSON.stringify(stretch.spec);
  const { revision } = stretch;
  const [focus, setFocus] = useState<Point & { revision: number; spec: string }>();
  const [kept, setRange] = useState<Range>();
  const range = kept?.spec === spec ? kept : undefined;
  // A saved selection must not pull the grid from its saved place.
  const seenId = useRef(restoring ? selectedId : undefined);

  function select(line: number) {
    const row = rowAt(stretch, line);
    setFocus({ line, id: row?.id, revision, spec });
    if (!row || row.heading) return;
    seenId.current = row.id;
    onSelect(row.id);
  }

  // biome-ignore lint/correctness/useExhaustiveDependencies: the focus waits for its row to be read, and follows it when a refresh moves it
  useEffect(() => {
    if (!focus) return;
    if (!focus.id) {
      if (rowAt(stretch, focus.line)) select(focus.line);
      return;
    }
    const line = lineOf(stretch, focus.id);
    if (line === undefined || focus.revision === revision) return;
    setFocus({ ...focus, line, revision });
    const column = grid?.getFocusedCell()?.column;
    if (column && line !== focus.line && document.activeElement?.matches(".ag-cell"))
      grid?.setFocusedCell(line, column);
  }, [stretch]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a range is found again once per revision
  useEffect(() => {
    if (!range || range.ends === "all" || range.revision === revision) return;
    let wanted = true;
    const find = async ({ id = focus?.id }: Point): Promise<Point> => {
      const found = id ? await locate(stretch.spec, id).catch(() => undefined) : undefined;
      return { id, line: found?.revision === revision ? found.position : -1 };
    };
    void Promise.all([find(range.ends[0]), find(range.ends[1])]).then((ends) => {
      if (wanted) setRange(ends.every(({ line }) => line >= 0) ? { spec, revision, ends } : undefined);
    });
    return () => {
      wanted = false;
    };
  }, [range, revision]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a row selected from outside is brought into sight once
  useEffect(() => {
    if (!grid || outdated || !selectedId || selectedId === seenId.current) return;
    seenId.current = selectedId;
    setRange(undefined);
    setFocus(undefined);
    locate(stretch.spec, selectedId)
      .then(({ position }) => {
        if (position >= 0 && seenId.current === selectedId && !grid.isDestroyed())
          grid.ensureIndexVisible(position, "middle");
      })
      .catch(() => {}); // The record still shows the row.
  }, [grid, outdated, selectedId]);

  const lines =
    range && (range.ends === "all" || range.revision === revision) ? linesOf(range, stretch.lines) : undefined;
  const { offset = 0, limit = 0 } = lines ?? {};
  const isSelected = useCallback(
    (line: number) =>
      limit > 0 ? line >= offset && line < offset + limit : !!selectedId && rowAt(stretch, line)?.id === selectedId,
    [stretch, selectedId, offset, limit],
  );

  return {
    lines,
    isSelected,
    selectAll: () => setRange({ spec, revision, ends: "all" }),
    dropRange: () => setRange(undefined),
    /** Selects a line, or with `extending` all lines from where the selection began. */
    moveTo(line: number, extending: boolean) {
      const point = (at: number): Point => ({ line: at, id: rowAt(stretch, at)?.id });
      const start =
        focus?.spec === spec && focus.revision === revision ? focus : point(lineOf(stretch, selectedId) ?? line);
      const anchor = lines && range && range.ends !== "all" ? range.ends[0] : start;
      setRange(extending ? { spec, revision, ends: [anchor, point(line)] } : undefined);
      select(line);
    },
  };
}

export type Selection = ReturnType<typeof useSelection>;
