import type { Order } from "../../api/types";

/** Ascending, then descending, then not at all. With `adding` the other columns keep their places in the sort. */
export function nextSort(sort: Order[], column: string, adding: boolean): Order[] {
  const steps = adding ? sort : sort.filter((step) => step.column === column);
  if (!steps.some((step) => step.column === column)) return [...steps, { column }];
  return steps.flatMap((step) => (step.column !== column ? step : step.descending ? [] : { column, descending: true }));
}
