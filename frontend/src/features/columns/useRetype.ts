import { http, unwrap } from "../../api/client";
import type { Column, Status } from "../../api/types";
import { useAction } from "../../app/useAction";

export type Retype = (choice: { id: string; type: Column["type"] | "" }) => void;

/** Gives a function that overrules a column's type or, with "", gives the column its own back. */
export function useRetype(list: Status): Retype {
  return useAction("The type cannot be changed", ({ id, type }: Parameters<Retype>[0]) => {
    const others = Object.entries(list.types ?? {}).filter(([other]) => other !== id);
    const types = Object.fromEntries(type ? [...others, [id, type]] : others);
    return unwrap(http.PUT("/api/lists/{id}/types", { params: { path: { id: list.id } }, body: { types } }));
  }).mutate;
}
