import type { Status } from "../../api/types";
import { Placeholder } from "../../ui/Placeholder";
import { FacetPanel } from "../facets/FacetPanel";
import { Grid } from "../grid/Grid";
import { useStretch } from "../grid/useStretch";
import { RecordPane } from "../record/RecordPane";
import { Footer } from "./Footer";
import { RowsProblem } from "./RowsProblem";
import { useView } from "./view";

/** The rows of a list that has some: the grid, the panes beside it and the footer. */
export function Browser({ list }: { list: Status }) {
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
      <Footer list={list} page={stretch} />
    </>
  );
}
