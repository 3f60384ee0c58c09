import { type FocusEvent, type KeyboardEvent, type MouseEvent, useRef } from "react";
import type { Selection } from "./useSelection";

/** A cell or, without a line, a header. */
export type Spot = { element: HTMLElement; columnId: string; line?: number };

type Actions = {
  sort: (columnId: string, adding: boolean) => void;
  /** Opens a row's record, or opens or closes a group. */
  activate: (line: number) => void;
  copy: (columnId: string, line: number) => void;
  openMenu: (spot: Spot, x: number, y: number) => void;
};

// A press that travels further was a drag.
const CLICK_SLACK = 5;
const MOVING_KEYS = /^(Arrow|Page|Home|End)/;

// AG Grid's own col-id attribute is escaped, so it is not always the column's ID.
function spotOf(target: EventTarget): Spot | undefined {
  const element = target instanceof Element ? target.closest<HTMLElement>("[data-column]") : null;
  if (!element) return undefined;
  const line = element.closest(".ag-row")?.getAttribute("row-index");
  return { element, columnId: element.dataset.column ?? "", line: line ? Number(line) : undefined };
}

const isIn = ({ target }: MouseEvent, selector: string) => target instanceof Element && target.closest(selector);

/** Handlers for the element around the grid. They see each event before AG Grid, which moves the focus. */
export function useGestures(selection: Selection, actions: Actions) {
  const pressedAt = useRef(0);
  // The key that is moving the focus. Focus that comes back from a menu leaves the selection alone.
  const move = useRef<{ extending: boolean }>(undefined);

  function openMenuUnder(spot: Spot) {
    const { left, bottom } = spot.element.getBoundingClientRect();
    actions.openMenu(spot, left, bottom);
  }

  function actionOf({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent, spot: Spot) {
    const { columnId, line } = spot;
    if ((altKey && key === "ArrowDown") || (shiftKey && key === "F10")) return () => openMenuUnder(spot);
    if ((ctrlKey || metaKey) && key.toLowerCase() === "a") return selection.selectAll;
    if (line === undefined) return key === "Enter" ? () => actions.sort(columnId, shiftKey) : undefined;
    if ((ctrlKey || metaKey) && key.toLowerCase() === "c") return () => actions.copy(columnId, line);
    if (key === " " && shiftKey) return () => selection.moveTo(line, true);
    if (key === "Escape" && selection.lines) return selection.dropRange;
    if (key !== "Enter" && key !== " ") return undefined;
    return () => {
      selection.moveTo(line, false);
      actions.activate(line);
    };
  }

  function followFocus(line: number | undefined) {
    if (line !== undefined && move.current) selection.moveTo(line, move.current.extending);
  }

  const handlers = {
    onKeyDownCapture(event: KeyboardEvent) {
      const spot = spotOf(event.target);
      const action = spot && actionOf(event, spot);
      move.current = !action && MOVING_KEYS.test(event.key) ? { extending: event.shiftKey } : undefined;
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    },
    onFocus: ({ target }: FocusEvent) => followFocus(spotOf(target)?.line),
    // AG Grid moves the focus on pointerdown, so mousedown would be too late to end a move by key.
    onPointerDownCapture(event: MouseEvent) {
      pressedAt.current = event.clientX;
      move.current = undefined;
    },
    onClick(event: MouseEvent) {
      const spot = spotOf(event.target);
      const row = isIn(event, ".ag-row");
      if (row) {
        const line = Number(row.getAttribute("row-index"));
        selection.moveTo(line, event.shiftKey);
        if (!event.shiftKey) actions.activate(line);
      } else if (spot && Math.abs(event.clientX - pressedAt.current) < CLICK_SLACK) {
        if (isIn(event, ".column-menu")) openMenuUnder(spot);
        else if (!isIn(event, ".ag-header-cell-resize")) actions.sort(spot.columnId, event.shiftKey);
      }
    },
    onContextMenu(event: MouseEvent) {
      const spot = spotOf(event.target);
      if (!spot) return;
      event.preventDefault();
      if (spot.line !== undefined && !selection.isSelected(spot.line)) selection.moveTo(spot.line, false);
      actions.openMenu(spot, event.clientX, event.clientY);
    },
  };
  return { handlers, followFocus };
}
