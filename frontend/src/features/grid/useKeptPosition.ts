import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { type Locate, lineOf, rowAt, type Stretch, subjectOf } from "./stretch";
import type { Viewport } from "./useViewport";

const PAUSE_MS = 150;

/** The line at the top of the grid. The number serves if the row has gone. */
export type Top = { topId?: string; topLine?: number };

/** Where the top has moved to, going by any line in sight, since the top one may have been removed or sorted away. */
function movedTop(before: Stretch, after: Stretch, top: number, bottom: number): number | undefined {
  for (let line = top; line <= bottom; line++) {
    const moved = lineOf(after, rowAt(before, line)?.id);
    if (moved !== undefined) return Math.max(0, top + moved - line);
  }
  return undefined;
}

/** Keeps the same row at the top: the saved one on opening, and the present one through a refresh. It reports the top at rest. */
export function useKeptPosition(
  viewport: Viewport,
  stretch: Stretch,
  locate: Locate,
  restoring: boolean,
  saved: Top,
  onTop: (top: Top) => void,
) {
  const { topLine, bottomLine } = viewport;
  const shown = useRef<{ stretch: Stretch; topLine: number; bottomLine: number }>(undefined);
  const [seeking, setSeeking] = useState(0);

  const arrive = useEffectEvent((subject: string, from: number, line: number) => {
    if (line >= 0 && from === topLine && subject === subjectOf(stretch.spec)) viewport.startAt(line);
  });

  const seek = useEffectEvent(async (id: string | undefined) => {
    if (!id) return;
    setSeeking((count) => count + 1);
    const found = await locate(stretch.spec, id).catch(() => undefined);
    arrive(subjectOf(stretch.spec), topLine, found?.position ?? -1);
    setSeeking((count) => count - 1);
  });

  // It runs after every render, since the rows that were in sight are those of the render before the refresh.
  useLayoutEffect(() => {
    const before = shown.current;
    shown.current = { stretch, topLine, bottomLine };
    if (!before) {
      if (restoring && rowAt(stretch, topLine)?.id !== saved.topId) void seek(saved.topId);
      return;
    }
    if (before.stretch.revision === stretch.revision || before.topLine === 0) return;
    if (subjectOf(before.stretch.spec) !== subjectOf(stretch.spec)) return;
    const moved = movedTop(before.stretch, stretch, before.topLine, before.bottomLine);
    if (moved === undefined) void seek(rowAt(before.stretch, before.topLine)?.id);
    else if (moved !== topLine) viewport.startAt(moved);
  });

  const topId = topLine > 0 ? rowAt(stretch, topLine)?.id : undefined;
  const isSaved = topLine === (saved.topLine ?? 0) && topId === (saved.topId || undefined);
  useEffect(() => {
    if (isSaved || seeking > 0) return;
    const timer = setTimeout(() => onTop({ topId, topLine }), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [isSaved, seeking, topId, topLine, onTop]);
}
