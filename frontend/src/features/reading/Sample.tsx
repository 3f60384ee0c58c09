import type { Column, Preview } from "../../api/types";
import { cellFormat } from "../../format/cells";
import { Select } from "../../ui/Select";
import { TYPES } from "../columns/types";
import { type SectionProps, withEntry } from "../settings/draft";

const MOST_COLUMNS = 60;

const choicesFor = (guessed: Column["type"]) =>
  TYPES.map(([type, words]) => {
    const name = TYPES.find(([other]) => other === guessed)?.[1];
    return [type as string, type === "" && name ? `${name} (auto)` : words] as const;
  });

/** The first rows, with each column's type above it. */
export function Sample({ preview, draft, change }: SectionProps & { preview: Preview }) {
  const copied = preview.columns
    .map((column, at) => ({ ...column, at, chosen: draft.types[column.id] ?? "" }))
    .filter(({ id, hidden }) => !hidden && (draft.columns?.includes(id) ?? true));
  const columns = copied.slice(0, MOST_COLUMNS).map((column) => ({
    ...column,
    format: cellFormat({ ...column, type: (column.chosen as Column["type"]) || column.type }, preview.key),
  }));
  if (preview.rows.length === 0) return <p className="reading-note muted">The list has no rows at present.</p>;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section className="reading-sample" aria-label="First rows" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ id, title, type, chosen }) => (
                <th key={id} scope="col" data-type={chosen || type}>
                  <span className="reading-title" title={title}>
                    {title}
                    {preview.key.includes(id) && <small> key</small>}
                  </span>
                  <Select
                    label={`Type of ${title}`}
                    value={chosen}
                    options={choicesFor(type)}
                    onChange={(value) => change({ types: withEntry(draft.types, id, value) })}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {preview.rows.map((cells, row) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: rows may be alike, and never move
              <tr key={row}>
                {columns.map(({ id, at, type, chosen, format }) => (
                  <td key={id} data-type={chosen || type}>
                    {format(cells?.[at] ?? "").slice(0, 200)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {copied.length > columns.length && (
        <p className="reading-note muted">
          These are the first {MOST_COLUMNS} of {copied.length} columns.
        </p>
      )}
    </>
  );
}
