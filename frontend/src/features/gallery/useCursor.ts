import { type KeyboardEvent, useEffect, useEffectEvent, useRef, useState } from "react";
import { api } from "../../api/calls";
import { lineOf, rowAt, type Stretch, subjectOf } from "../grid/stretch";
import { useView } from "../list/view";
import type { Shelves } from "./useShelves";

const PAUSE_MS = 200;

/** Opens the gallery where the rows were left, starts a new subject at the top, and reports where it is. */
export function useKeptShelf(listId: string, stretch: Stretch, shelves: Shelves) {
  const { view, change } = useView();
  const [restored, setRestored] = useState(false);
  const subject = subjectOf(stretch.spec);
  const shownSubject = useRef(subject);

  // The shelves may have been measured while the row was being found.
  const startAt = useEffectEvent(shelves.startAt);
  const arrive = useEffectEvent(async () => {
    if (shownSubject.current !== subject) startAt(0);
    else if (view.topLine) {
      const found = view.topId ? await api.locate(listId, stretch.spec, view.topId).catch(() => undefined) : undefined;
      startAt(found && found.position >= 0 ? found.position : view.topLine);
    }
    shownSubject.current = subject;
    setRestored(true);
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each subject is arrived at once
  useEffect(() => void arrive(), [subject]);

  const topLine = shelves.first;
  const topId = topLine > 0 ? rowAt(stretch, topLine)?.id : undefined;
  useEffect(() => {
    if (!restored) return;
    const timer = setTimeout(() => change({ topId, topLine }), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [restored, topId, topLine, change]);
}

/** The selected card's line, and the keys that move it. */
export function useCursor(listId: string, stretch: Stretch, shelves: Shelves) {
  const { view, change } = useView();
  const { selectedId, recordOpen } = view;
  // A key can lead to a line that has not been read yet.
  const [heading, setHeading] = useState<number>();
  const reached = heading === undefined ? undefined : rowAt(stretch, heading)?.id;
  useEffect(() => {
    if (reached === undefined) return;
    change({ selectedId: reached });
    setHeading(undefined);
  }, [reached, change]);
  const line = heading ?? lineOf(stretch, selectedId);

  // The selected card stays in sight when another screen chooses it, or its record takes some of the room.
  const followed = useRef(selectedId);
  const reveal = useEffectEvent(shelves.reveal);
  // biome-ignore lint/correctness/useExhaustiveDependencies: scrolling away from it must stay possible
  useEffect(() => {
    const isNew = followed.current !== selectedId;
    followed.current = selectedId;
    if (!selectedId || !shelves.measured || !(isNew || recordOpen)) return;
    if (line !== undefined) return reveal(line);
    if (!isNew) return;
    api.locate(listId, stretch.spec, selectedId).then(
      ({ position }) => position >= 0 && followed.current === selectedId && reveal(position),
      () => {},
    );
  }, [selectedId, shelves.across]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || stretch.lines === 0) return;
    const { across, shelvesInSight, first } = shelves;
    const step = (cards: number) => (line === undefined ? first : line + cards);
    const opens = event.key === "Enter" || event.key === " ";
    const targets: Record<string, number> = {
      ArrowLeft: step(-1),
      ArrowRight: step(1),
      ArrowUp: step(line !== undefined && line < across ? 0 : -across),
      ArrowDown: step(across),
      PageUp: step(-across * shelvesInSight),
      PageDown: step(across * shelvesInSight),
      Home: 0,
      End: stretch.lines - 1,
    };
    const target = opens ? step(0) : targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const to = Math.max(0, Math.min(target, stretch.lines - 1));
    setHeading(to);
    shelves.reveal(to);
    if (opens) change({ recordOpen: true });
  }

  return { line, onKeyDown };
}
