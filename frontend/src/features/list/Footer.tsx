import type { Page, Status } from "../../api/types";
import { count, plural, size } from "../../format/words";

export function Footer({ list, page }: { list: Status; page?: Page }) {
  const { matches, total } = page ?? { matches: list.rows, total: list.rows };
  const outcome = list.lastRefresh;
  return (
    <footer className="list-footer">
      <span data-testid="row-count" aria-live={list.complete ? "polite" : "off"}>
        {matches < total && `${count(matches)} of `}
        {plural(total, "row")}
        {!list.complete && " so far"}
      </span>
      <span className="truncate">
        {outcome && !outcome.problem && `Last refresh: ${outcome.summary.toLowerCase()} · `}
        {size(list.bytes)} on this computer
      </span>
    </footer>
  );
}
