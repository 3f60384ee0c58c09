import { useCallback, useState } from "react";
import { api } from "../../api/calls";
import type { Page, Row, Spec, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";

/** The rows in sight and some on either side. They come in one answer, so they are always of one revision. */
export type Stretch = Page & { spec: Spec; offset: number };

const STEP = 50;
const MARGIN = 2 * STEP;

export const rowAt = (stretch: Stretch, position: number): Row | undefined => stretch.rows[position - stretch.offset];

/** Keeps the stretch around the rows last passed to `showRows`. A new spec starts at the top. */
export function useStretch(list: Status, spec: Spec) {
  const [sight, setSight] = useState({ spec, offset: 0, limit: 2 * (MARGIN + STEP) });
  const offset = sight.spec === spec ? sight.offset : 0;
  const request = { spec, offset, limit: sight.limit };
  const { data, error, retry } = useListQuery<Stretch>(list, ["rows", request], async (signal) => ({
    ...(await api.rows(list.id, request, signal)),
    spec,
    offset,
  }));

  const showRows = useCallback(
    (first: number, last: number) =>
      setSight((before) => {
        const offset = Math.max(0, Math.floor(first / STEP) * STEP - MARGIN);
        const limit = Math.max(before.limit, 2 * MARGIN + STEP + Math.ceil((last - first) / STEP) * STEP);
        const same = before.spec === spec && before.offset === offset && before.limit === limit;
        return same ? before : { spec, offset, limit };
      }),
    [spec],
  );

  return { stretch: data, error, retry, showRows };
}
