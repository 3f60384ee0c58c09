import type { CustomHeaderProps } from "ag-grid-react";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useEffect } from "react";
import { useView } from "../list/view";

/** A column's header. A click or Enter sorts ascending, then descending, then not at all. */
export function ColumnTitle({ column, displayName, eGridHeader: header }: CustomHeaderProps) {
  const { view, change } = useView();
  const id = column.getColId();
  const order = view.sort.find((step) => step.column === id);

  useEffect(() => {
    const sort = () => change({ sort: order?.descending ? [] : [{ column: id, descending: Boolean(order) }] });
    const listening = new AbortController();
    const options = { signal: listening.signal };
    header.querySelector(".column-title")?.addEventListener("click", sort, options);
    header.addEventListener("keydown", (event) => event.key === "Enter" && sort(), options);
    header.setAttribute("aria-sort", order ? (order.descending ? "descending" : "ascending") : "none");
    return () => listening.abort();
  }, [header, id, order, change]);

  return (
    <span className="column-title" title={displayName}>
      <span className="truncate">{displayName}</span>
      {order && (order.descending ? <ArrowDown /> : <ArrowUp />)}
    </span>
  );
}
