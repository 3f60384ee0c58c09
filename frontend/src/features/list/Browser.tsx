import { type ReactNode, useMemo } from "react";
import type { Page, Status } from "../../api/types";
import { Placeholder } from "../../ui/Placeholder";
import { FacetPanel } from "../facets/FacetPanel";
import { PermissionBanner } from "../files/Permission";
import { Gallery } from "../gallery/Gallery";
import { useIsGallery } from "../gallery/LayoutSwitch";
import { Grid } from "../grid/Grid";
import { useStretch } from "../grid/useStretch";
import { RecordPane } from "../record/RecordPane";
import { Footer } from "./Footer";
import { RowsProblem } from "./RowsProblem";
import { useView } from "./view";

type Props = { list: Status; footer?: (page?: Page) => ReactNode };

/** The rows of a list that has some: the grid or gallery, the panes beside it and the footer. */
export function Browser({ list, footer }: Props) {
  const { view, spec } = useView();
  const isGallery = useIsGallery();
  // A gallery has no headings. The grouping waits for the table.
  const asked = useMemo(() => (isGallery ? { ...spec, group: "", toggled: [] } : spec), [isGallery, spec]);
  const { stretch, error, retry, showRows } = useStretch(list, asked, view.topLine);
  const Rows = isGallery ? Gallery : Grid;

  return (
    <>
      {stretch && !footer && <PermissionBanner listId={list.id} page={stretch} />}
      <div className="list-body">
        {!error && <FacetPanel list={list} hasRows={stretch !== undefined} />}
        {error ? (
          <RowsProblem error={error} isDamaged={list.damaged} onRetry={retry} />
        ) : stretch && !(isGallery && stretch.spec.group) ? (
          <Rows list={list} stretch={stretch} onRowsInSight={showRows} />
        ) : (
          <Placeholder title="Opening your copy" />
        )}
        {view.recordOpen && view.selectedId !== undefined && <RecordPane list={list} rowId={view.selectedId} />}
      </div>
      {footer ? footer(stretch) : <Footer list={list} page={stretch} />}
    </>
  );
}
