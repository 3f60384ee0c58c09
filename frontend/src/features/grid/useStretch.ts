import { useCallback, useState } from "react";
import type { Spec, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { subjectOf } from "./stretch";
import { spanOf, startOf, stretchQuery } from "./stretchQuery";

/** Keeps the stretch around `startLine`, then around the lines last passed to `showRows`. A new subject starts at the top. */
export function useStretch(list: Status, spec: Spec, startLine = 0) {
  const subject = subjectOf(spec);
  const [sight, setSight] = useState({ subject, start: startOf(startLine), span: spanOf(0) });
  if (sight.subject !== subject) setSight({ ...sight, subject, start: 0 });
  const query = stretchQuery(list, spec, sight.subject === subject ? sight.start : 0, sight.span);
  const { data, error, retry } = useListQuery(list, query);

  const showRows = useCallback(
    (first: number, last: number) =>
      setSight((before) => {
        const start = startOf(first);
        const span = Math.max(before.span, spanOf(last - first));
        return before.start === start && before.span === span ? before : { ...before, start, span };
      }),
    [],
  );

  return { stretch: data, error, retry, showRows };
}
