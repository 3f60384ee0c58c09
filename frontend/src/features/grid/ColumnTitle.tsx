import type { CustomHeaderProps } from "ag-grid-react";
import { ArrowDown, ArrowUp, ChevronDown } from "lucide-react";
import { useEffect } from "react";
import { useScene } from "./scene";

/** A column's header. Its clicks and keys are handled in useGestures. */
export function ColumnTitle({ column, displayName, eGridHeader: header }: CustomHeaderProps) {
  const { sort } = useScene();
  const rank = sort.findIndex((step) => step.column === column.getColId());
  const order = sort[rank];

  useEffect(() => {
    header.dataset.column = column.getColId();
    header.setAttribute("aria-sort", order ? (order.descending ? "descending" : "ascending") : "none");
  }, [header, column, order]);

  return (
    <>
      <span className="column-title" title={displayName}>
        <span className="truncate">{displayName}</span>
        {order && (order.descending ? <ArrowDown /> : <ArrowUp />)}
        {order && sort.length > 1 && <small aria-hidden>{rank + 1}</small>}
      </span>
      <span className="column-menu" aria-hidden title="Column menu (Alt ↓)">
        <ChevronDown />
      </span>
    </>
  );
}
