import "./Grid.css";
import type { ColDef, GridApi, IDatasource } from "ag-grid-community";
import { AgGridReact } from "ag-grid-react";
import { SearchX } from "lucide-react";
import { useLayoutEffect, useMemo, useState } from "react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Placeholder } from "../../ui/Placeholder";
import { useView } from "../list/view";
import { CellSource } from "./Cell";
import { columnDefinitions, widenNumbers } from "./columns";
import { modules, ROW_BUFFER, ROW_HEIGHT, theme } from "./setup";
import { useKeptPosition } from "./useKeptPosition";
import { useSelection } from "./useSelection";
import type { Stretch } from "./useStretch";

// AG Grid gets blank rows and does the scrolling and the keyboard; cells draw from the stretch.
// Its own cache reloads block by block, which would show two revisions side by side.
const blankRows: IDatasource = {
  getRows: ({ startRow, endRow, successCallback }) =>
    successCallback(Array.from({ length: endRow - startRow }, () => ({}))),
};

// Tab leaves the grid instead of walking through a million cells.
const leaveGrid = () => false;
const everyColumn: ColDef = { sortable: false, suppressMovable: true, minWidth: 48 };

type Props = { list: Status; stretch: Stretch; onRowsInSight: (first: number, last: number) => void };

export function Grid({ list, stretch, onRowsInSight }: Props) {
  const { view, change } = useView();
  const [grid, setGrid] = useState<GridApi>();
  useKeptPosition(grid, list.id, stretch);
  const selection = useSelection(grid, stretch);

  const shape = JSON.stringify([stretch.columns, list.key, view.allColumns]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: new rows must not rebuild the columns
  const columns = useMemo(() => columnDefinitions(stretch, list.key, view.allColumns), [shape]);
  useLayoutEffect(() => grid && widenNumbers(grid, stretch), [grid, stretch]);
  const source = useMemo(() => ({ stretch, selectedId: view.selectedId }), [stretch, view.selectedId]);

  return (
    <div className="grid">
      <CellSource value={source}>
        <AgGridReact
          modules={modules}
          theme={theme}
          rowModelType="infinite"
          datasource={blankRows}
          maxBlocksInCache={10}
          columnDefs={columns}
          defaultColDef={everyColumn}
          rowHeight={ROW_HEIGHT}
          rowBuffer={ROW_BUFFER}
          animateRows={false}
          enableCellTextSelection
          ensureDomOrder
          suppressScrollOnNewData
          suppressNoRowsOverlay
          tabToNextCell={leaveGrid}
          tabToNextHeader={leaveGrid}
          onGridReady={({ api }) => setGrid(api)}
          onViewportChanged={({ firstRow, lastRow }) => onRowsInSight(firstRow, lastRow)}
          {...selection}
        />
      </CellSource>
      {stretch.matches === 0 && stretch.total > 0 && (
        <div className="grid-cover">
          <Placeholder
            icon={SearchX}
            title={`No rows match “${stretch.spec.search}”`}
            action={<Button onClick={() => change({ search: "" })}>Show all rows</Button>}
          >
            A row must hold every word. Try fewer or shorter words.
          </Placeholder>
        </div>
      )}
    </div>
  );
}
