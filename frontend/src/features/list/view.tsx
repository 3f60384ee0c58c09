import { createContext, type ReactNode, use, useCallback, useMemo, useState } from "react";
import type { Order, Spec } from "../../api/types";

/** How the person is looking at a list. Plain data, so that it can be saved. */
export type View = {
  search: string;
  sort: Order[];
  /** The selected row's ID, which outlasts a refresh. */
  selectedId?: string;
  recordOpen: boolean;
  /** Whether the hidden columns show too. */
  allColumns: boolean;
};

type ViewState = {
  view: View;
  /** The rows that the view asks for. It stays the same object until they change. */
  spec: Spec;
  change: (part: Partial<View>) => void;
};

const ViewContext = createContext<ViewState | undefined>(undefined);

export function ViewProvider({ children }: { children: ReactNode }) {
  const [view, setView] = useState<View>({ search: "", sort: [], recordOpen: false, allColumns: false });
  const change = useCallback((part: Partial<View>) => setView((last) => ({ ...last, ...part })), []);
  const search = view.search.trim();
  const spec = useMemo(() => ({ search, sort: view.sort }), [search, view.sort]);
  const state = useMemo(() => ({ view, spec, change }), [view, spec, change]);
  return <ViewContext value={state}>{children}</ViewContext>;
}

export function useView(): ViewState {
  const state = use(ViewContext);
  if (!state) throw new Error("useView needs a ViewProvider above it");
  return state;
}
