import type { Column, Layout } from "../../api/types";

export const LEAST_WIDTH = 48;

export const isPinned = (layout: Layout, id: string): boolean => layout.pinned?.includes(id) ?? false;

export const isVisible = (layout: Layout, { id, hidden }: Column): boolean =>
  hidden ? (layout.shown?.includes(id) ?? false) : !layout.hidden?.includes(id);

/** Every column in the person's order: the pinned ones first, and those that the layout has never seen last. */
export function orderedColumns(columns: Column[], layout: Layout): Column[] {
  const places = new Map(layout.order?.map((id, place) => [id, place]));
  const place = ({ id }: Column) => places.get(id) ?? places.size;
  const pinned = ({ id }: Column) => Number(isPinned(layout, id));
  return [...columns].sort((a, b) => pinned(b) - pinned(a) || place(a) - place(b));
}

/** The columns on show, from left to right. A layout that would leave none is ignored. */
export function visibleColumns(columns: Column[], layout: Layout = {}): Column[] {
  const visible = orderedColumns(columns, layout).filter((column) => isVisible(layout, column));
  return visible.length > 0 ? visible : columns.filter((column) => !column.hidden);
}

const withMember = (ids: string[] | undefined, id: string, member: boolean) => [
  ...(ids ?? []).filter((other) => other !== id),
  ...(member ? [id] : []),
];

export const withVisible = (layout: Layout, { id, hidden }: Column, visible: boolean): Layout =>
  hidden
    ? { ...layout, shown: withMember(layout.shown, id, visible) }
    : { ...layout, hidden: withMember(layout.hidden, id, !visible) };

export const withPinned = (layout: Layout, id: string, pinned: boolean): Layout => ({
  ...layout,
  pinned: withMember(layout.pinned, id, pinned),
});

export const withWidth = (layout: Layout, id: string, width: number): Layout => ({
  ...layout,
  widths: { ...layout.widths, [id]: Math.max(LEAST_WIDTH, Math.round(width)) },
});

/** Moves a column past its visible neighbour. Undefined if it has none on that side, pinned as it is. */
export function withMoved(layout: Layout, columns: Column[], id: string, step: -1 | 1): Layout | undefined {
  const peers = visibleColumns(columns, layout)
    .map((column) => column.id)
    .filter((other) => isPinned(layout, other) === isPinned(layout, id));
  const neighbour = peers.includes(id) ? peers[peers.indexOf(id) + step] : undefined;
  if (neighbour === undefined) return undefined;
  const order = orderedColumns(columns, layout).flatMap((column) => (column.id === id ? [] : column.id));
  order.splice(order.indexOf(neighbour) + (step > 0 ? 1 : 0), 0, id);
  return { ...layout, order };
}
