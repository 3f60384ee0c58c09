import type { KeyboardEvent, MouseEvent } from "react";
import { HEADER_LINE, type Spot, spotOf } from "./useCursor";
import type { Selection } from "./useSelection";

type Target = Spot & { element: HTMLElement };

type Actions = {
  sort: (columnId: string, adding: boolean) => void;
  /** Opens a row's record, or opens or closes a group. */
  activate: (line: number) => void;
  copy: (columnId: string, line: number) => void;
  openMenu: (spot: Target, x: number, y: number) => void;
  /** Gives the move that a key makes, if it makes one. */
  moveOf: (key: KeyboardEvent, from: Spot) => (() => void) | undefined;
};

const isIn = ({ target }: MouseEvent, selector: string) =>
  target instanceof Element ? target.closest<HTMLElement>(selector) : null;

/** Gives a title or a cell that is cut short its text as a tooltip. */
function tellIfCut(event: MouseEvent) {
  const box = isIn(event, ".column-title > .truncate, .grid-row:not([data-heading]) > .grid-cell");
  if (box) box.title = box.scrollWidth > box.clientWidth ? (box.textContent ?? "") : "";
}

/** What keys and clicks do in the grid, as handlers for the element around it. */
export function gesturesOf(selection: Selection, actions: Actions) {
  function openMenuUnder(spot: Target) {
    const { left, bottom } = spot.element.getBoundingClientRect();
    actions.openMenu(spot, left, bottom);
  }

  function actionOf({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent, spot: Target) {
    const { columnId, line } = spot;
    if ((altKey && key === "ArrowDown") || (shiftKey && key === "F10")) return () => openMenuUnder(spot);
    if ((ctrlKey || metaKey) && key.toLowerCase() === "a") return selection.selectAll;
    const presses = key === "Enter" || key === " ";
    if (line === HEADER_LINE) return presses ? () => actions.sort(columnId, shiftKey) : undefined;
    if ((ctrlKey || metaKey) && key.toLowerCase() === "c") return () => actions.copy(columnId, line);
    if (key === " " && shiftKey) return () => selection.moveTo(line, true);
    if (key === "Escape" && selection.lines) return selection.dropRange;
    if (!presses) return undefined;
    return () => {
      selection.moveTo(line, false);
      actions.activate(line);
    };
  }

  return {
    onMouseOver: tellIfCut,
    onKeyDown(event: KeyboardEvent) {
      const spot = spotOf(event.target);
      const action = spot && (actionOf(event, spot) ?? actions.moveOf(event, spot));
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    },
    onClick(event: MouseEvent) {
      const spot = spotOf(event.target);
      const row = isIn(event, ".grid-row");
      if (row) {
        const line = Number(row.dataset.line);
        selection.moveTo(line, event.shiftKey);
        if (!event.shiftKey) actions.activate(line);
      } else if (spot && isIn(event, ".column-menu")) openMenuUnder(spot);
      else if (spot && !isIn(event, ".column-edge")) actions.sort(spot.columnId, event.shiftKey);
    },
    onContextMenu(event: MouseEvent) {
      const spot = spotOf(event.target);
      if (!spot) return;
      event.preventDefault();
      if (spot.line !== HEADER_LINE && !selection.isSelected(spot.line)) selection.moveTo(spot.line, false);
      actions.openMenu(spot, event.clientX, event.clientY);
    },
  };
}
