import { api } from "../../api/calls";
import type { Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { Switch } from "../../ui/Switch";
import { useView } from "../list/view";

/** Shows the source's own bookkeeping, if the list has any. */
export function SystemColumns({ list }: { list: Status }) {
  const { view, change } = useView();
  const { data } = useListQuery(list, ["columns"], (signal) =>
    api.rows(list.id, { spec: {}, offset: 0, limit: 0 }, signal),
  );
  const hidden = data?.columns.filter((column) => column.hidden).map((column) => column.id) ?? [];
  if (hidden.length === 0) return null;
  // An order that nobody can see could not be undone.
  const sort = view.sort.some((step) => hidden.includes(step.column)) ? [] : view.sort;
  return <Switch label="System columns" on={view.allColumns} onChange={(allColumns) => change({ allColumns, sort })} />;
}
