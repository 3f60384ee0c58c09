import type { CustomCellRendererProps } from "ag-grid-react";
import { useLayoutEffect } from "react";
import { Highlighted } from "../../ui/Highlighted";
import { Pill } from "../../ui/Pill";
import { FileCell } from "../files/FileCell";
import { filesIn } from "../files/listed";
import { HeadingCell } from "./HeadingCell";
import { RowMark } from "./RowMark";
import { useScene } from "./scene";
import { statusTone } from "./statusTone";
import { cellOf, rowAt } from "./stretch";

export function Cell({ node, column, eGridCell }: CustomCellRendererProps) {
  const { stretch, columns, marks, isSelected } = useScene();
  const line = node.rowIndex ?? -1;
  const row = rowAt(stretch, line);
  const shown = columns.find(({ id }) => id === column?.getColId());
  const selected = isSelected(line);
  const open = row?.heading?.open;
  useLayoutEffect(() => {
    eGridCell.dataset.column = column?.getColId();
    eGridCell.ariaSelected = String(selected);
    eGridCell.ariaExpanded = open === undefined ? null : String(open);
  }, [eGridCell, column, selected, open]);

  if (!row || !shown) return <span className="cell-waiting" />;
  if (row.heading) return <HeadingCell row={row} heading={row.heading} column={shown} />;

  const stored = cellOf(stretch, row, shown.id);
  const files = filesIn(stretch, row, [shown]);
  const text =
    files.length > 0 ? <FileCell files={files} /> : <Highlighted text={shown.format(stored)} stored={stored} />;
  const mark = shown === columns[0] && marks?.get(row.id);
  return (
    <span>
      {mark && <RowMark kind={mark} />}
      {shown.icon && stored && <shown.icon className="cell-icon" />}
      {shown.pill && stored ? <Pill tone={statusTone(stored)}>{text}</Pill> : text}
    </span>
  );
}
