import { ArrowUp, ArrowUpDown, X } from "lucide-react";
import type { Order } from "../../api/types";
import { Button } from "../../ui/Button";
import { Popover } from "../../ui/floating";
import { Select } from "../../ui/Select";
import { useOfferedColumns } from "../filters/ColumnChoice";
import { findColumn } from "../filters/chips";
import { directions } from "../grid/sorting";
import { useColumns, useView } from "../list/view";

/** Names the columns that the rows are sorted by, even hidden ones, and edits that order step by step. */
export function SortButton() {
  const { view, change } = useView();
  const { sort } = view;
  const columns = useColumns();
  const titleOf = (step: Order) => findColumn(columns, step.column)?.title ?? step.column;
  const unused = useOfferedColumns()
    .filter(({ id }) => !sort.some((step) => step.column === id))
    .map(({ id, title }) => [id, title] as const);
  const splice = (at: number, count: number, ...steps: Order[]) =>
    change({ sort: [...sort.slice(0, at), ...steps, ...sort.slice(at + count)] });
  const words = sort.map((step) => `${titleOf(step)} ${step.descending ? "↓" : "↑"}`).join(", ");
  const name = words ? `Sorted by ${words}` : "Sort";

  return (
    <Popover
      label="Sort"
      align="end"
      trigger={
        <Button icon={ArrowUpDown} aria-label={name} title={name} data-active={sort.length > 0}>
          <span className="truncate">{words || name}</span>
        </Button>
      }
    >
      {sort.map((step, at) => {
        const [up, down] = directions(findColumn(columns, step.column));
        const title = titleOf(step);
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: a step keeps the focus while its column changes
          <div key={at} className="popover-row sort-step">
            <Select
              label={`Sort column ${at + 1}`}
              value={step.column}
              options={[[step.column, title], ...unused]}
              onChange={(column) => splice(at, 1, { ...step, column })}
            />
            <Select
              label={`Direction of ${title}`}
              value={step.descending ? "down" : "up"}
              options={Object.entries({ up, down })}
              onChange={(direction) => splice(at, 1, { ...step, descending: direction === "down" })}
            />
            <Button
              variant="quiet"
              icon={ArrowUp}
              aria-label={`Sort by ${title} earlier`}
              disabled={at === 0}
              onClick={() => splice(at - 1, 2, step, ...sort.slice(at - 1, at))}
            />
            <Button variant="quiet" icon={X} aria-label={`Do not sort by ${title}`} onClick={() => splice(at, 1)} />
          </div>
        );
      })}
      {unused.length > 0 && (
        <Select
          label="Add a column to sort by"
          value=""
          options={[["", sort.length > 0 ? "Then by…" : "Sort by…"], ...unused]}
          onChange={(column) => splice(sort.length, 0, { column })}
        />
      )}
    </Popover>
  );
}
