import { useState } from "react";
import { useLongScroll, useRoom } from "../../ui/useLongScroll";

export const SHELF_HEIGHT = 212;
const LEAST_CARD_WIDTH = 180;
const PADDING = 10;

/** Lays any number of cards out on shelves in a scrolling element, and says which are in sight. */
export function useShelves(cards: number) {
  const room = useRoom();
  const { scroller, width, height } = room;
  const across = Math.max(1, Math.floor((width - 2 * PADDING) / LEAST_CARD_WIDTH));
  const scroll = useLongScroll(room, Math.ceil(cards / across) * SHELF_HEIGHT + 2 * PADDING);
  const { top } = scroll;
  const shelfTop = (card: number) => Math.floor(card / across) * SHELF_HEIGHT;
  const firstShelf = Math.floor(top / SHELF_HEIGHT);

  // The card at the top stays there through any number of changes of width.
  const [anchor, setAnchor] = useState({ across, card: 0 });
  if (anchor.across !== across) {
    setAnchor({ ...anchor, across });
    scroll.moveTo(shelfTop(anchor.card) + (top % SHELF_HEIGHT));
  } else if (Math.floor(anchor.card / across) !== firstShelf) {
    setAnchor({ across, card: firstShelf * across });
  }

  return {
    scroller,
    across,
    measured: width > 0,
    shelvesInSight: Math.max(1, Math.floor(height / SHELF_HEIGHT)),
    first: firstShelf * across,
    end: width > 0 ? Math.min(cards, Math.ceil((top + height) / SHELF_HEIGHT) * across) : 0,
    barHeight: scroll.barHeight,
    firstShelfAt: PADDING + firstShelf * SHELF_HEIGHT - scroll.shift,
    onScroll: scroll.onScroll,
    startAt: (card: number) => scroll.moveTo(shelfTop(card)),
    reveal: (card: number) => scroll.reveal(shelfTop(card), shelfTop(card) + SHELF_HEIGHT + 2 * PADDING),
  };
}

export type Shelves = ReturnType<typeof useShelves>;
