import { ChartBarBig } from "lucide-react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Popover } from "../../ui/floating";
import { useMedia } from "../../ui/useMedia";
import { useSettled } from "../../ui/useSettled";
import { useView } from "../list/view";
import { Facets } from "./Facets";

const useRoomForPanel = () => useMedia("(min-width: 1100px)");

/** Takes its room at once, but counts only after the first rows have been drawn. */
export function FacetPanel({ list, hasRows }: { list: Status; hasRows: boolean }) {
  const { view } = useView();
  const mayCount = useSettled(hasRows, false);
  if (!useRoomForPanel() || !view.facetsOpen) return null;
  return (
    <aside className="facets" aria-label="Summary">
      {mayCount && <Facets list={list} />}
    </aside>
  );
}

/** Shows and hides the panel. In a small window it drops the facets down instead, and the grid keeps its room. */
export function FacetsButton({ list }: { list: Status }) {
  const { view, change } = useView();
  const look = { icon: ChartBarBig, "aria-label": "Summary", title: "Summary of the columns" };
  if (useRoomForPanel()) {
    return <Button {...look} aria-pressed={view.facetsOpen} onClick={() => change({ facetsOpen: !view.facetsOpen })} />;
  }
  return (
    <Popover label="Summary" trigger={<Button {...look} />}>
      <Facets list={list} />
    </Popover>
  );
}
