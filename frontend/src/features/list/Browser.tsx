import type { ReactNode } from "react";
import type { Page, Status } from "../../api/types";
import { Placeholder } from "../../ui/Placeholder";
import { FacetPanel } from "../facets/FacetPanel";
import { Grid } from "../grid/Grid";
import { useStretch } from "../grid/useStretch";
import { RecordPane } from "../record/RecordPane";
import { Footer } from "./Footer";
import { RowsProblem } from "./RowsProblem";
import { useView } from "./view";

type Props = { list: Status; footer?: (page?: Page) => ReactNode };

/** The rows of a list that has some: the grid, the panes beside it and the footer. */
export function Browser({ list, footer }: Props) {
  const { view, spec } = useView();
  const { stretch, error, retry, showRows } = useStretch(list, spec);

  return (
    <>
      <div className="list-body">
        {!error && <FacetPanel list={list} />}
        {error ? (
          <RowsProblem error={error} onRetry={retry} />
        ) : stretch ? (
          <Grid list={list} stretch={stretch} onRowsInSight={showRows} />
        ) : (
          <Placeholder title="Opening your copy" />
        )}
        {view.recordOpen && view.selectedId !== undefined && <RecordPane list={list} rowId={view.selectedId} />}
      </div>
      {footer ? footer(stretch) : <Footer list={list} page={stretch} />}
    </>
  );
}
