import { createContext, type ReactNode, use, useCallback, useMemo, useState } from "react";
import type { Column, Spec, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { useDestination } from "../../app/navigation";
import { withFilter } from "../filters/chips";
import { useAnnouncedView } from "../views/openView";
import { type Filter, type Layout, opening, type Place, rowsOf, specOf, type View, viewAt } from "./place";
import { columnsQuery } from "./queries";
import { useKeptPlace, useLeftPlace } from "./usePlace";

export type { Filter, View } from "./place";

type ViewState = {
  view: View;
  /** The rows that the view asks for. It stays the same object until they change. */
  spec: Spec;
  change: (part: Partial<View>) => void;
  addFilter: (filter: Filter) => void;
  /** Opens the filter editor on a column; with "" on the choice of a column. Without an argument, closes it. */
  editFilter: (columnId?: string) => void;
  editing?: string;
};

const ViewContext = createContext<ViewState | undefined>(undefined);
const NO_COLUMNS: Column[] = [];
const ColumnsContext = createContext(NO_COLUMNS);

type Props = {
  list: Status;
  /** Makes a view that is not kept. It starts with this layout, and holds only rows that pass the scope's filters. */
  passing?: { scope: Filter[]; layout: (columns: Column[]) => Layout };
  children: ReactNode;
};

export function ViewProvider({ list, passing, children }: Props) {
  const left = useLeftPlace(list.id);
  const { data, error } = useListQuery(list, columnsQuery(list));
  const place = passing ? (data || error) && { layout: passing.layout(data?.columns ?? NO_COLUMNS) } : left;
  if (!place) return null;
  return (
    <ColumnsContext value={data?.columns ?? NO_COLUMNS}>
      <Viewing list={list} passing={passing} place={place}>
        {children}
      </Viewing>
    </ColumnsContext>
  );
}

function Viewing({ list, passing, place, children }: Props & { place: Partial<Place> }) {
  const [view, setView] = useState(() => viewAt(place));
  const [editing, editFilter] = useState<string>();
  const change = useCallback((part: Partial<View>) => setView((last) => ({ ...last, ...part })), []);
  const addFilter = useCallback(
    (filter: Filter) => setView((last) => ({ ...last, where: withFilter(last.where, filter) })),
    [],
  );
  useAnnouncedView(view.viewId);
  useDestination(list.id, ({ viewId, rowId, search }) => {
    if (viewId !== undefined) change(opening(list.views.find((saved) => saved.id === viewId)));
    if (rowId === undefined && search === undefined) return;
    change({ ...rowsOf({ search, sort: view.sort }), viewId: undefined });
    if (rowId !== undefined) change({ selectedId: rowId, recordOpen: true });
  });

  // By way of its text, so that a change which asks for the same rows leaves the grid where it is.
  const asked = JSON.stringify(specOf(view, passing?.scope));
  const spec = useMemo<Spec>(() => JSON.parse(asked), [asked]);
  const state = useMemo(
    () => ({ view, spec, change, addFilter, editFilter, editing }),
    [view, spec, change, addFilter, editing],
  );
  return (
    <ViewContext value={state}>
      {!passing && <PlaceKeeper listId={list.id} view={view} />}
      {children}
    </ViewContext>
  );
}

function PlaceKeeper({ listId, view }: { listId: string; view: View }) {
  useKeptPlace(listId, view);
  return null;
}

export function useView(): ViewState {
  const state = use(ViewContext);
  if (!state) throw new Error("useView needs a ViewProvider above it");
  return state;
}

/** The list's columns, with their types as overruled. Empty until they are read. */
export const useColumns = (): Column[] => use(ColumnsContext);
