// biome-ignore-all lint/a11y/useSemanticElements: a table cannot place a few of its rows at any height
// biome-ignore-all lint/a11y/useFocusableInteractive: cells take the focus by way of `placed`, and rows take none
import "./Titles.css";
import { ArrowDown, ArrowUp, ChevronDown } from "lucide-react";
import { memo, type RefObject } from "react";
import { createPortal } from "react-dom";
import type { Layout, Order } from "../../api/types";
import { placed, type Scene } from "./scene";
import { useColumnDrag } from "./useColumnDrag";
import { HEADER_LINE } from "./useCursor";

type Props = {
  scene: Scene;
  sort: Order[];
  layout: Layout;
  scroller: RefObject<HTMLElement | null>;
  /** The column at which Tab enters the grid, if that is on the header. */
  entry?: string;
  onChange: (part: { layout: Layout }) => void;
};

/** The grid's header. Its clicks and keys are among the gestures. */
export const Titles = memo(function Titles({ scene, sort, layout, scroller, entry, onChange }: Props) {
  const { carried, titleHandlers, edgeHandlers } = useColumnDrag(scene, scroller, layout, onChange);
  return (
    <div className="grid-titles" role="row" aria-rowindex={1} data-line={HEADER_LINE}>
      {scene.drawn.map((column, index) => {
        const rank = sort.findIndex((step) => step.column === column.id);
        const order = sort[rank];
        return (
          <div
            key={column.id}
            className="column-title"
            role="columnheader"
            aria-sort={order ? (order.descending ? "descending" : "ascending") : "none"}
            data-drop={carried?.beside.id === column.id ? carried.side : undefined}
            {...placed(column, scene.drawn[index - 1], column.id === entry)}
            {...titleHandlers(column)}
          >
            <span className="truncate">{column.title}</span>
            {order && (order.descending ? <ArrowDown /> : <ArrowUp />)}
            {order && sort.length > 1 && <small aria-hidden>{rank + 1}</small>}
            <span className="column-menu" aria-hidden>
              <ChevronDown />
            </span>
            <span className="column-edge" aria-hidden {...edgeHandlers(column)} />
          </div>
        );
      })}
      {carried &&
        createPortal(
          <div className="column-carried" aria-hidden style={{ left: carried.x, top: carried.y }}>
            {carried.column.title}
          </div>,
          document.body,
        )}
    </div>
  );
});
