import type { Column, Layout } from "../../api/types";
import { namesRow } from "../record/naming";
import { CHANGE_COLUMN, EDITS_COLUMN, FIELDS_COLUMN, WHEN_COLUMN } from "./history";

// Not measured, since the first lines may be removals, which have no edits.
const EDITS_WIDTH = 340;

/** Has each line say which row it is about before it says what changed. */
export function historyLayout(columns: Column[], key: readonly string[]): Layout {
  const name = columns.find((column) => !column.hidden && namesRow(column));
  return {
    order: [...new Set([CHANGE_COLUMN, ...key, ...(name ? [name.id] : []), EDITS_COLUMN, WHEN_COLUMN])],
    hidden: [FIELDS_COLUMN],
    widths: { [EDITS_COLUMN]: EDITS_WIDTH },
  };
}
