import { http, unwrap } from "../../api/client";
import type { ViewDraft } from "../../api/types";

const at = (id: string, view: string) => ({ params: { path: { id, view } } });

export const views = {
  add: (id: string, body: ViewDraft) => unwrap(http.POST("/api/lists/{id}/views", { params: { path: { id } }, body })),
  replace: (id: string, view: string, body: ViewDraft) =>
    unwrap(http.PUT("/api/lists/{id}/views/{view}", { ...at(id, view), body })),
  remove: (id: string, view: string) => unwrap(http.DELETE("/api/lists/{id}/views/{view}", at(id, view))),
};
