import "./Filters.css";
import { Plus, TriangleAlert, X } from "lucide-react";
import { useRef, useState } from "react";
import type { Status } from "../../api/types";
import { useCommand } from "../../app/commands";
import { Button } from "../../ui/Button";
import { Popover } from "../../ui/floating";
import { useColumns, useView } from "../list/view";
import { ColumnChoice } from "./ColumnChoice";
import { type Chip, chipsOf, findColumn, replacing } from "./chips";
import { FilterEditor } from "./FilterEditor";
import { chipWords } from "./wording";

/** A chip for each filter, and the button that adds one. */
export function Filters({ list }: { list: Status }) {
  const { view, change, editing, editFilter } = useView();
  const column = useColumns().find(({ id }) => id === editing);
  const add = useRef<HTMLButtonElement>(null);
  const chips = chipsOf(view.where);
  useCommand("filter", () => editFilter(""));
  // The pressed button goes with its chip, so the focus needs somewhere to land.
  const remove = (filters: readonly Chip[number][]) => {
    change({ where: replacing(view.where, filters, []) });
    add.current?.focus();
  };

  return (
    <>
      {chips.map((chip, position) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a chip keeps its place, and so the focus, when it is edited
        <FilterChip key={position} list={list} chip={chip} onRemove={() => remove(chip)} />
      ))}
      <Popover
        label="Add a filter"
        open={editing !== undefined}
        onOpenChange={(open) => editFilter(open ? "" : undefined)}
        trigger={
          <Button ref={add} icon={Plus} title="Add a filter">
            Filter
          </Button>
        }
      >
        {column ? (
          <FilterEditor key={column.id} list={list} column={column} onDone={() => editFilter()} />
        ) : (
          <ColumnChoice onPick={({ id }) => editFilter(id)} />
        )}
      </Popover>
      {chips.length > 1 && (
        <Button variant="quiet" onClick={() => remove(view.where)}>
          Clear filters
        </Button>
      )}
    </>
  );
}

function FilterChip({ list, chip, onRemove }: { list: Status; chip: Chip; onRemove: () => void }) {
  const [open, setOpen] = useState(false);
  const columns = useColumns();
  const column = findColumn(columns, chip[0].column);
  const lost = columns.length > 0 && !column;
  const words = chipWords(chip, column, list.key);
  return (
    <span className="chip" data-tone={lost ? "danger" : "info"}>
      <Popover
        label="Change the filter"
        open={open}
        onOpenChange={setOpen}
        trigger={
          <button
            type="button"
            title={open ? undefined : words}
            onKeyDown={({ key }) => /^(Delete|Backspace)$/.test(key) && onRemove()}
          >
            {lost && <TriangleAlert />}
            <span className="truncate">{words}</span>
          </button>
        }
      >
        {column ? (
          <FilterEditor list={list} column={column} chip={chip} onDone={() => setOpen(false)} />
        ) : (
          <p>This list no longer has a column “{chip[0].column}”. Remove the filter to see the rows.</p>
        )}
      </Popover>
      <button type="button" aria-label={`Remove filter: ${words}`} onClick={onRemove}>
        <X />
      </button>
    </span>
  );
}
