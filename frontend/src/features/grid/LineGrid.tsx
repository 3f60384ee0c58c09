import "./Grid.css";
import type { GridApi, IDatasource } from "ag-grid-community";
import { AgGridReact } from "ag-grid-react";
import { type ReactNode, useMemo, useState } from "react";
import type { Column, Layout, Order, Row } from "../../api/types";
import { Highlighting } from "../../ui/Highlighted";
import { PointMenu } from "../../ui/PointMenu";
import { type ShownColumn, useShownColumns } from "./columns";
import type { Marks } from "./RowMark";
import { SceneContext } from "./scene";
import { modules, ROW_BUFFER, ROW_HEIGHT, SCROLLBAR_ROOM, theme } from "./setup";
import { nextSort } from "./sorting";
import { type Locate, rowAt, type Stretch } from "./stretch";
import { useColumnDefinitions } from "./useColumnDefinitions";
import { type Spot, useGestures } from "./useGestures";
import { type Top, useKeptPosition } from "./useKeptPosition";
import { type Lines, useSelection } from "./useSelection";

// AG Grid gets blank rows and does the scrolling and the keyboard; cells draw from the stretch.
// Its own cache reloads block by block, which would show two revisions side by side.
const blankRows: IDatasource = {
  getRows: ({ startRow, endRow, successCallback }) =>
    successCallback(Array.from({ length: endRow - startRow }, () => ({}))),
};

// Tab leaves the grid instead of walking through a million cells.
const leaveGrid = () => false;

type GridState = Top & { sort: Order[]; layout: Layout; selectedId?: string };

/** The cell that the person is acting on, and the selected range if there is one. */
export type CellTarget = { column: Column; row: Row; line: number; range?: Lines };

type Props = {
  stretch: Stretch;
  /** Set while the stretch is of an earlier spec. */
  outdated: boolean;
  /** Whether to open at the state's top line rather than at its selected row. */
  restoring: boolean;
  listKey: readonly string[];
  marks?: Marks;
  state: GridState;
  locate: Locate;
  onChange: (part: Partial<GridState>) => void;
  onRowsInSight: (first: number, last: number) => void;
  /** A click or Enter on a row or a heading. */
  onActivate: (row: Row) => void;
  onCopy: (target: CellTarget) => void;
  headerMenu: (column: ShownColumn) => ReactNode;
  cellMenu: (target: CellTarget) => ReactNode;
  /** Covers the place of the rows when there are none. */
  empty: ReactNode;
};

/** Shows any number of lines, a stretch at a time. It knows nothing of where they come from or of the screen around it. */
export function LineGrid(props: Props) {
  const { stretch, outdated, restoring, listKey, marks, state, locate, onChange } = props;
  const { sort, layout, selectedId } = state;
  const [grid, setGrid] = useState<GridApi>();
  const [room, setRoom] = useState(0);
  const [menu, setMenu] = useState<{ x: number; y: number; opener: HTMLElement; items: ReactNode }>();

  const columns = useShownColumns(stretch, listKey, layout, room);
  const definitions = useColumnDefinitions(columns, stretch.columns, layout, (layout) => onChange({ layout }));
  const reportTop = useKeptPosition(grid, stretch, locate, restoring, state, onChange);
  const onSelect = (selectedId: string) => onChange({ selectedId });
  const selection = useSelection({ grid, stretch, outdated, restoring, selectedId, locate, onSelect });

  function cellAt(columnId: string, line: number): CellTarget | undefined {
    const column = columns.find(({ id }) => id === columnId);
    const row = rowAt(stretch, line);
    return column && row && { column, row, line, range: selection.isSelected(line) ? selection.lines : undefined };
  }

  function menuAt({ columnId, line }: Spot): ReactNode {
    const column = columns.find(({ id }) => id === columnId);
    if (line === undefined) return column && props.headerMenu(column);
    const target = cellAt(columnId, line);
    return target && props.cellMenu(target);
  }

  const gestures = useGestures(selection, {
    sort: (columnId, adding) => onChange({ sort: nextSort(sort, columnId, adding) }),
    activate(line) {
      const row = rowAt(stretch, line);
      if (row) props.onActivate(row);
    },
    copy(columnId, line) {
      const target = cellAt(columnId, line);
      if (target) props.onCopy(target);
    },
    openMenu(spot, x, y) {
      const items = menuAt(spot);
      if (items) setMenu({ x, y, opener: spot.element, items });
    },
  });

  const { isSelected } = selection;
  const scene = useMemo(
    () => ({ stretch, columns, listKey, sort, marks, isSelected }),
    [stretch, columns, listKey, sort, marks, isSelected],
  );

  return (
    <>
      <div className="grid" {...gestures.handlers}>
        <Highlighting search={stretch.spec.search}>
          <SceneContext value={scene}>
            <AgGridReact
              modules={modules}
              theme={theme}
              rowModelType="infinite"
              datasource={blankRows}
              maxBlocksInCache={10}
              rowHeight={ROW_HEIGHT}
              rowBuffer={ROW_BUFFER}
              animateRows={false}
              ensureDomOrder
              suppressColumnMoveAnimation
              suppressDragLeaveHidesColumns
              suppressScrollOnNewData
              suppressNoRowsOverlay
              tabToNextCell={leaveGrid}
              tabToNextHeader={leaveGrid}
              onGridReady={({ api }) => setGrid(api)}
              onGridSizeChanged={({ clientWidth }) => setRoom(clientWidth - SCROLLBAR_ROOM)}
              onViewportChanged={({ firstRow, lastRow }) => props.onRowsInSight(firstRow, lastRow)}
              // After a long jump the grid's focus moves before there is a cell to take the browser's.
              onCellFocused={({ api }) => gestures.followFocus(api.getFocusedCell()?.rowIndex)}
              onBodyScrollEnd={reportTop}
              {...definitions}
            />
          </SceneContext>
        </Highlighting>
        {stretch.lines === 0 && <div className="grid-cover">{props.empty}</div>}
      </div>
      {menu && (
        <PointMenu x={menu.x} y={menu.y} opener={menu.opener} onClose={() => setMenu(undefined)}>
          {menu.items}
        </PointMenu>
      )}
    </>
  );
}
