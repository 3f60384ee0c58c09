import type { Column } from "../../api/types";
import { titleWords } from "../../format/cells";

/** Whether a column's title says that it holds what a row is called. */
export const namesRow = (column: Column): boolean => /\b(title|name|subject)$/.test(titleWords(column.title));
