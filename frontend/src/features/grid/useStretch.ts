import { useCallback, useState } from "react";
import { api } from "../../api/calls";
import type { Spec, Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { type Stretch, subjectOf } from "./stretch";

const STEP = 25;
const MARGIN = 3 * STEP;
/** Lines in sight, until the grid says that it shows more. */
const LEAST_SPAN = 2 * STEP;

const startOf = (line: number) => Math.floor(line / STEP) * STEP;

/** The lines to ask for when `span` of them are in sight from `line` on. */
export function linesAround(line: number, span = LEAST_SPAN) {
  const offset = Math.max(0, startOf(line) - MARGIN);
  return { offset, limit: startOf(line) + span + MARGIN - offset };
}

/** Keeps the stretch around `startLine`, then around the lines last passed to `showRows`. A new subject starts at the top. */
export function useStretch(list: Status, spec: Spec, startLine = 0) {
  const subject = subjectOf(spec);
  const [sight, setSight] = useState({ subject, start: startOf(startLine), span: LEAST_SPAN });
  if (sight.subject !== subject) setSight({ ...sight, subject, start: 0 });
  const request = { spec, ...linesAround(sight.subject === subject ? sight.start : 0, sight.span) };
  const { data, error, retry } = useListQuery<Stretch>(list, ["rows", request], async (signal) => ({
    ...(await api.rows(list.id, request, signal)),
    spec,
    offset: request.offset,
  }));

  const showRows = useCallback(
    (first: number, last: number) =>
      setSight((before) => {
        const start = startOf(first);
        const span = Math.max(before.span, Math.ceil((last - first) / STEP) * STEP);
        return before.start === start && before.span === span ? before : { ...before, start, span };
      }),
    [],
  );

  return { stretch: data, error, retry, showRows };
}
