import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api } from "../../api/calls";
import { http, unwrap } from "../../api/client";
import type { Column } from "../../api/types";
import { goTo } from "../../app/navigation";
import { useAction } from "../../app/useAction";

type Props = { listId: string; column: Column; rowKey?: string; children: ReactNode };

/** A lookup's value, which leads to its row if the list that it points into is on this computer. */
export function Lookup({ listId, column, rowKey, children }: Props) {
  const { data } = useQuery({ queryKey: ["lookup-targets"], queryFn: ({ signal }) => api.overview(undefined, signal) });
  const follow = useAction(
    "That row cannot be shown",
    (key: string) =>
      unwrap(
        http.POST("/api/lists/{id}/follow", { params: { path: { id: listId } }, body: { column: column.id, key } }),
      ),
    goTo,
  );
  const target = column.target && data?.lists.find(({ identity, rows }) => identity === column.target && rows > 0);
  if (!target || !rowKey) return children;
  return (
    <button type="button" className="lookup" title={`Show in ${target.name}`} onClick={() => follow.mutate(rowKey)}>
      {children}
    </button>
  );
}
