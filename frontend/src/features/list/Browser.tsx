import { TriangleAlert } from "lucide-react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Placeholder } from "../../ui/Placeholder";
import { Grid } from "../grid/Grid";
import { useStretch } from "../grid/useStretch";
import { RecordPane } from "../record/RecordPane";
import { Footer } from "./Footer";
import { useView } from "./view";

/** The rows of a list that has some: the grid, the panes beside it and the footer. */
export function Browser({ list }: { list: Status }) {
  const { view, spec, change } = useView();
  const { stretch, error, retry, showRows } = useStretch(list, spec);
  const tryAgain = () => {
    // The copy may have lost the column that it was sorted by.
    if (view.sort.length > 0) change({ sort: [] });
    else retry();
  };

  return (
    <>
      <div className="list-body">
        {error ? (
          <Placeholder
            icon={TriangleAlert}
            title="The rows cannot be shown"
            action={<Button onClick={tryAgain}>Try again</Button>}
          >
            {error.message}
          </Placeholder>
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
