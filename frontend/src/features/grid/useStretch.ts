import { useCallback, useState } from "react";
import { api } from "../../api/calls";
import type { Spec, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { type Stretch, subjectOf } from "./stretch";

const STEP = 50;
const MARGIN = 2 * STEP;

/** Keeps the stretch around the lines last passed to `showRows`. A new subject starts at the top. */
export function useStretch(list: Status, spec: Spec) {
  const subject = subjectOf(spec);
  const [sight, setSight] = useState({ subject, offset: 0, limit: 2 * (MARGIN + STEP) });
  if (sight.subject !== subject) setSight({ ...sight, subject, offset: 0 });
  const offset = sight.subject === subject ? sight.offset : 0;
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
        return before.offset === offset && before.limit === limit ? before : { ...before, offset, limit };
      }),
    [],
  );

  return { stretch: data, error, retry, showRows };
}
