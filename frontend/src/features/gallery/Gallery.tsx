import "./Gallery.css";
import { useEffect, useId, useMemo } from "react";
import type { Status } from "../../api/types";
import { Highlighting } from "../../ui/Highlighted";
import { NoMatches } from "../grid/NoMatches";
import { rowAt, type Stretch } from "../grid/stretch";
import { useView } from "../list/view";
import { CardFace, designCards } from "./CardFace";
import { useCursor, useKeptShelf } from "./useCursor";
import { SHELF_HEIGHT, useShelves } from "./useShelves";

type Props = { list: Status; stretch: Stretch; onRowsInSight: (first: number, last: number) => void };

/** A list's rows as cards with pictures. Only those in sight are drawn. */
export function Gallery({ list, stretch, onRowsInSight }: Props) {
  const { view, change } = useView();
  const id = useId();
  const shelves = useShelves(stretch.lines);
  const cursor = useCursor(list.id, stretch, shelves);
  useKeptShelf(list.id, stretch, shelves);
  const { first, end, across } = shelves;
  useEffect(() => onRowsInSight(first, Math.max(first, end)), [first, end, onRowsInSight]);
  const design = useMemo(
    () => designCards(stretch.columns, view.layout, list.key),
    [stretch.columns, view.layout, list.key],
  );
  const lines = Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index);

  return (
    <div className="gallery">
      <div
        ref={shelves.scroller}
        className="gallery-scroller"
        role="listbox"
        aria-label="Gallery"
        aria-activedescendant={lines.includes(cursor.line ?? -1) ? id + cursor.line : undefined}
        tabIndex={0}
        onScroll={shelves.onScroll}
        onKeyDown={cursor.onKeyDown}
      >
        <div className="gallery-shelves" style={{ height: shelves.barHeight }}>
          <div
            className="gallery-cards"
            style={{
              grid: `auto-flow ${SHELF_HEIGHT}px / repeat(${across}, minmax(0, 1fr))`,
              top: shelves.firstShelfAt,
            }}
          >
            <Highlighting search={stretch.spec.search}>
              {lines.map((line) => {
                const row = rowAt(stretch, line);
                return (
                  // biome-ignore lint/a11y: the list box holds the focus and takes the keys
                  <div
                    key={row?.id ?? `line ${line}`}
                    id={id + line}
                    className="card"
                    role="option"
                    aria-selected={line === cursor.line}
                    aria-posinset={line + 1}
                    aria-setsize={stretch.lines}
                    aria-label={row ? undefined : "Loading"}
                    onClick={() => row && change({ selectedId: row.id, recordOpen: true })}
                  >
                    {row ? <CardFace page={stretch} row={row} design={design} /> : <span className="thumbnail" />}
                  </div>
                );
              })}
            </Highlighting>
          </div>
        </div>
      </div>
      {stretch.lines === 0 && (
        <div className="gallery-cover">
          <NoMatches spec={{ search: stretch.spec.search, where: view.where }} />
        </div>
      )}
    </div>
  );
}
