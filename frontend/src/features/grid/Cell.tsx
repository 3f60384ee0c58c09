import type { CustomCellRendererProps } from "ag-grid-react";
import { createContext, use } from "react";
import type { CellFormat } from "../../format/cells";
import { statusTone } from "./statusTone";
import { rowAt, type Stretch } from "./useStretch";

export type CellOptions = { columnId: string; format: CellFormat; pill: boolean };

/** What every cell draws from, so that all of them change in the same frame. */
export const CellSource = createContext<{ stretch: Stretch; selectedId?: string } | undefined>(undefined);

export function Cell({ node, columnId, format, pill }: CustomCellRendererProps & CellOptions) {
  const source = use(CellSource);
  const row = source && rowAt(source.stretch, node.rowIndex ?? -1);
  if (!row) return <span className="cell-waiting" />;

  const text = format(row.cells[source.stretch.columns.findIndex((column) => column.id === columnId)] ?? "");
  const tone = pill && text ? statusTone(text) : undefined;
  return (
    <span className={tone && "pill"} data-tone={tone} data-selected={row.id === source.selectedId ? "" : undefined}>
      {text}
    </span>
  );
}
