import { ChevronDown, ChevronRight } from "lucide-react";
import type { Row } from "../../api/types";
import { cellFormat } from "../../format/cells";
import { plural } from "../../format/words";
import type { ShownColumn } from "./columns";
import type { Scene } from "./scene";

const LEAST_LABEL_WIDTH = 170;

/** The label starts in the first column and runs on to the first sum that leaves it enough room. */
function labelRoom(columns: ShownColumn[]) {
  const covered: ShownColumn[] = [];
  let width = 0;
  for (const column of columns) {
    if (column.summed && width >= LEAST_LABEL_WIDTH) break;
    covered.push(column);
    width += column.width;
  }
  return { covered, width: covered.length === columns.length ? undefined : width };
}

type Props = { scene: Scene; row: Row; heading: NonNullable<Row["heading"]>; column: ShownColumn };

/** One column's part of the line that heads a group. */
export function HeadingCell({ scene: { stretch, columns, listKey }, row, heading, column }: Props) {
  const { covered, width } = labelRoom(columns);
  const sum = ({ cell, summed, format }: ShownColumn) => (summed ? format(row.cells[cell] ?? "") : "");
  if (column !== columns[0]) {
    const shown = covered.includes(column) ? "" : sum(column);
    return (
      <span className="group-sum" title={shown ? `Sum of ${column.title}` : undefined}>
        {shown}
      </span>
    );
  }

  const grouped = stretch.columns.find(({ id }) => id === stretch.spec.group);
  const label = (grouped ? cellFormat(grouped, listKey)(heading.label) : heading.label) || "(Empty)";
  const sums = covered.filter(sum).map((under) => `${under.title} ${sum(under)}`);
  const facts = [plural(heading.rows, "row"), ...sums].join(" · ");
  return (
    <span className="group-label" style={{ maxWidth: width }} title={`${label} · ${facts}`}>
      {heading.open ? <ChevronDown /> : <ChevronRight />}
      <b className="truncate">{label}</b> <span className="muted truncate">{facts}</span>
    </span>
  );
}
