import { useMemo, useState } from "react";
import { type Room, useLongScroll } from "../../ui/useLongScroll";
import { useSettled } from "../../ui/useSettled";
import type { ShownColumn } from "./columns";
import { type Stretch, subjectOf } from "./stretch";

/** Of a line and of the header. Grid.css says the same. */
const ROW_HEIGHT = 32;
// Drawn beyond each edge, since the browser scrolls before it tells the page.
const SPARE_LINES = 4;
const SPARE_WIDTH = 60;

/** Which lines are in sight and which are drawn. It opens at `startLine`, and a new subject starts at the top. */
export function useViewport(room: Room, { lines, spec }: Stretch, startLine: number) {
  const scroll = useLongScroll(room, (lines + 1) * ROW_HEIGHT, startLine * ROW_HEIGHT);
  const [subject, setSubject] = useState(subjectOf(spec));
  if (subject !== subjectOf(spec)) {
    setSubject(subjectOf(spec));
    scroll.moveTo(0);
  }
  // The rows of each key of a search are painted sooner without spare ones.
  const isSettled = useSettled(subject, "") === subject;
  const spare = isSettled || scroll.top > 0 ? SPARE_LINES : 0;
  const linesInSight = Math.max(1, Math.floor(room.height / ROW_HEIGHT) - 1);
  const topLine = Math.floor(scroll.top / ROW_HEIGHT);
  const bottomLine = Math.min(lines - 1, Math.ceil((scroll.top + room.height) / ROW_HEIGHT) - 2);
  return {
    topLine,
    bottomLine,
    linesInSight,
    firstDrawn: Math.max(0, topLine - spare),
    lastDrawn: room.height > 0 ? Math.min(lines - 1, bottomLine + spare) : -1,
    bodyHeight: scroll.barHeight - ROW_HEIGHT,
    heightOf: (line: number) => line * ROW_HEIGHT - scroll.shift,
    onScroll: scroll.onScroll,
    startAt: (line: number) => scroll.moveTo(line * ROW_HEIGHT + (scroll.top % ROW_HEIGHT)),
    centre: (line: number) => scroll.moveTo((line - Math.floor(linesInSight / 2)) * ROW_HEIGHT),
    reveal: (line: number) => scroll.reveal(line * ROW_HEIGHT, (line + 2) * ROW_HEIGHT),
  };
}

export type Viewport = ReturnType<typeof useViewport>;

/** The columns to draw: those in sight, the first, which holds the groups' labels, and the one with the cursor. */
export function useDrawnColumns({ scroller, width }: Room, columns: ShownColumn[], cursorId?: string) {
  const [left, setLeft] = useState(0);
  const first = columns.findIndex((column) => column.left + column.width > left - SPARE_WIDTH);
  const beyond = columns.findIndex((column) => column.left > left + width + SPARE_WIDTH);
  const isInSight = (place: number) => place >= first && (beyond < 0 || place < beyond);
  const stray = columns.findIndex(({ id }, place) => id === cursorId && !isInSight(place));
  // biome-ignore lint/correctness/useExhaustiveDependencies: isInSight is made of first and beyond
  const drawn = useMemo(
    () => columns.filter(({ sticks }, place) => sticks || place === 0 || isInSight(place) || place === stray),
    [columns, first, beyond, stray],
  );

  function reveal(column: ShownColumn) {
    if (!scroller.current || column.sticks) return;
    const covered = columns.find(({ sticks }) => !sticks)?.left ?? 0;
    const least = column.left + column.width - width;
    scroller.current.scrollLeft = Math.min(column.left - covered, Math.max(least, scroller.current.scrollLeft));
  }

  return { drawn, reveal, onScroll: () => setLeft(scroller.current?.scrollLeft ?? 0) };
}
