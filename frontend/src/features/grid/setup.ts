import {
  CellStyleModule,
  ColumnApiModule,
  InfiniteRowModelModule,
  RenderApiModule,
  RowApiModule,
  ScrollApiModule,
  themeQuartz,
} from "ag-grid-community";

// Even, because past 16 million pixels a browser can place things only on every second one.
export const ROW_HEIGHT = 32;
/** How many rows are drawn beyond each edge. */
export const ROW_BUFFER = 6;
export const SCROLLBAR_ROOM = 18;

export const modules = [
  InfiniteRowModelModule,
  CellStyleModule,
  ColumnApiModule,
  RenderApiModule,
  RowApiModule,
  ScrollApiModule,
];

export const theme = themeQuartz.withParams({
  accentColor: "var(--accent)",
  backgroundColor: "var(--surface)",
  borderColor: "var(--line)",
  browserColorScheme: "inherit",
  cellHorizontalPadding: 12,
  dataFontSize: 13,
  fontFamily: "inherit",
  fontSize: 13,
  foregroundColor: "var(--text)",
  headerBackgroundColor: "var(--surface-header)",
  headerColumnResizeHandleColor: "var(--line)",
  headerColumnResizeHandleWidth: 1,
  headerFontSize: 13,
  headerFontWeight: 550,
  headerHeight: 32,
  headerTextColor: "var(--text-soft)",
  iconSize: 14,
  rowBorder: { color: "var(--line-faint)" },
  rowHoverColor: "var(--hover)",
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});
