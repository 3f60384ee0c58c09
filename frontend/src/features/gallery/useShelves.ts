import { useEffect, useLayoutEffect, useRef, useState } from "react";

export const SHELF_HEIGHT = 212;
const LEAST_CARD_WIDTH = 180;
const PADDING = 10;
// Browsers refuse much taller elements, so beyond this one pixel of the scroll bar stands for several.
const TALLEST = 8_000_000;

const clamp = (value: number, most: number) => Math.max(0, Math.min(value, most));

/** Lays any number of cards out on shelves in a scrolling element, and says which are in sight. */
export function useShelves(cards: number) {
  const scroller = useRef<HTMLDivElement>(null);
  const [{ width, height }, setRoom] = useState({ width: 0, height: 0 });
  // A card and how far its shelf is above the edge, so that the place outlasts a change of width.
  const [anchor, setAnchor] = useState({ card: 0, above: 0 });
  const placedAt = useRef(0);

  const across = Math.max(1, Math.floor((width - 2 * PADDING) / LEAST_CARD_WIDTH));
  const fullHeight = Math.ceil(cards / across) * SHELF_HEIGHT + 2 * PADDING;
  const range = Math.max(0, fullHeight - height);
  const scale = fullHeight > TALLEST ? range / (TALLEST - height) : 1;
  const shelfTop = (card: number) => Math.floor(card / across) * SHELF_HEIGHT;
  const top = clamp(shelfTop(anchor.card) + anchor.above, range);
  const firstShelf = Math.floor(top / SHELF_HEIGHT);

  function moveTo(pixels: number) {
    const to = clamp(pixels, range);
    setAnchor({ card: Math.floor(to / SHELF_HEIGHT) * across, above: to % SHELF_HEIGHT });
  }

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setRoom({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || Math.abs(placedAt.current - top / scale) < 1) return;
    element.scrollTop = top / scale;
    placedAt.current = element.scrollTop;
  }, [top, scale]);

  // The wheel keeps its usual pace however much the scroll bar is compressed.
  useEffect(() => {
    const element = scroller.current;
    if (scale === 1) return;
    const turn = (event: WheelEvent) => {
      if (event.ctrlKey) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
      setAnchor(({ card, above }) => ({ card, above: clamp(shelfTop(card) + above + pixels, range) - shelfTop(card) }));
    };
    element?.addEventListener("wheel", turn, { passive: false });
    return () => element?.removeEventListener("wheel", turn);
  });

  return {
    scroller,
    across,
    height,
    measured: width > 0,
    shelvesInSight: Math.max(1, Math.floor(height / SHELF_HEIGHT)),
    first: firstShelf * across,
    end: width > 0 ? Math.min(cards, Math.ceil((top + height) / SHELF_HEIGHT) * across) : 0,
    scrollHeight: Math.min(fullHeight, TALLEST),
    shift: PADDING + firstShelf * SHELF_HEIGHT - top,
    onScroll() {
      const at = scroller.current?.scrollTop ?? 0;
      if (at === placedAt.current) return;
      placedAt.current = at;
      moveTo(at * scale);
    },
    startAt: (card: number) => setAnchor({ card, above: 0 }),
    reveal(card: number) {
      const lowest = shelfTop(card) + SHELF_HEIGHT + 2 * PADDING - height;
      if (top > shelfTop(card)) moveTo(shelfTop(card));
      else if (top < lowest) moveTo(lowest);
    },
  };
}

export type Shelves = ReturnType<typeof useShelves>;
