import { http, unwrap } from "../../api/client";
import type { FacetRequest, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { useView } from "../list/view";

/** Summarises columns over the rows in view. Their order and grouping make no difference, so they ask nothing anew. */
export function useFacets(list: Status, request: FacetRequest) {
  const { search, where } = useView().spec;
  const body = { spec: { search, where }, request };
  const { data, ...rest } = useListQuery(list, ["facets", body, list.types], (signal) =>
    unwrap(http.POST("/api/lists/{id}/facets", { params: { path: { id: list.id } }, body, signal })),
  );
  return { facets: data?.facets, ...rest };
}
