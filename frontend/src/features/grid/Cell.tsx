import type { CustomCellRendererProps } from "ag-grid-react";
import type { LucideIcon } from "lucide-react";
import { createContext, use } from "react";
import type { CellFormat } from "../../format/cells";
import { Pill } from "../../ui/Pill";
import { statusTone } from "./statusTone";
import { rowAt, type Stretch } from "./useStretch";

export type CellOptions = { columnId: string; format: CellFormat; pill: boolean; icon?: LucideIcon };

/** What every cell draws from, so that all of them change in the same frame. */
export const CellSource = createContext<{ stretch: Stretch; selectedId?: string } | undefined>(undefined);

export function Cell({ node, columnId, format, pill, icon: Icon }: CustomCellRendererProps & CellOptions) {
  const source = use(CellSource);
  const row = source && rowAt(source.stretch, node.rowIndex ?? -1);
  if (!row) return <span className="cell-waiting" />;

  const text = format(row.cells[source.stretch.columns.findIndex((column) => column.id === columnId)] ?? "");
  const selected = row.id === source.selectedId ? "" : undefined;
  if (pill && text)
    return (
      <Pill tone={statusTone(text)} data-selected={selected}>
        {text}
      </Pill>
    );
  return (
    <span data-selected={selected}>
      {Icon && text && <Icon className="cell-icon" />}
      {text}
    </span>
  );
}
