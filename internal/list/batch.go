package list

// Cells holds one column's cells end to end, so that a million of them cost two allocations.
type Cells struct {
	Data []byte
	// Ends[i] is where cell i ends in Data.
	Ends []uint32
}

// Len returns the number of cells.
func (c *Cells) Len() int { return len(c.Ends) }

// Start returns where cell i starts in Data.
func (c *Cells) Start(i int) uint32 {
	if i == 0 {
		return 0
	}
	return c.Ends[i-1]
}

// At returns cell i. The caller must not change it.
func (c *Cells) At(i int) []byte { return c.Data[c.Start(i):c.Ends[i]] }

// Append adds a copy of cell.
func (c *Cells) Append(cell []byte) {
	c.Data = append(c.Data, cell...)
	c.End()
}

// End closes a cell whose bytes were appended to Data directly.
func (c *Cells) End() { c.Ends = append(c.Ends, uint32(len(c.Data))) }

// Pad adds empty cells until there are n.
func (c *Cells) Pad(n int) {
	for len(c.Ends) < n {
		c.End()
	}
}

// Batch is some rows on their way from a source to the store, held by column.
// The zero value is an empty batch. Batches of one list need not have the same columns.
type Batch struct {
	Columns []Column
	// Cells[i] belongs to Columns[i] and holds Rows cells.
	Cells []Cells
	Rows  int
	// Removed holds the keys, joined by JoinKey, of rows that a change feed
	// reports gone. They are removed before this batch's rows are stored.
	Removed []string
	// Cursor resumes the read just after this batch. It is empty where the
	// read cannot be resumed, such as in the middle of a page.
	Cursor string
	// Expected is about how many rows the whole read will give, for showing
	// progress. It is 0 when unknown.
	Expected int

	positions map[string]int
}

// Position returns where the column with this ID stands in Columns, or -1.
func (b *Batch) Position(id string) int {
	if position, found := b.positions[id]; found {
		return position
	}
	return -1
}

// AddColumn returns the position of the column, adding it if its ID is new.
func (b *Batch) AddColumn(column Column) int {
	if position := b.Position(column.ID); position >= 0 {
		return position
	}
	if b.positions == nil {
		b.positions = map[string]int{}
	}
	if column.Title == "" {
		column.Title = column.ID
	}
	var cells Cells
	cells.Pad(b.Rows)
	b.positions[column.ID] = len(b.Columns)
	b.Columns = append(b.Columns, column)
	b.Cells = append(b.Cells, cells)
	return len(b.Columns) - 1
}

// Set copies a cell into the row being built. Setting one column twice keeps both values.
func (b *Batch) Set(position int, cell []byte) {
	cells := &b.Cells[position]
	if len(cell) > 0 && len(cells.Data) > int(cells.Start(b.Rows)) {
		cells.Data = append(cells.Data, ValueMark)
		b.Columns[position].Multi = true
	}
	cells.Data = append(cells.Data, cell...)
}

// EndRow closes the row being built. Columns that were not set are empty in it.
func (b *Batch) EndRow() {
	for i := range b.Cells {
		b.Cells[i].End()
	}
	b.Rows++
}

// DropRow forgets the cells of the row being built.
func (b *Batch) DropRow() {
	for i := range b.Cells {
		cells := &b.Cells[i]
		cells.Data = cells.Data[:cells.Start(b.Rows)]
	}
}

// Cell returns a row's cell in the column with this ID; it is empty if there is no such column.
func (b *Batch) Cell(row int, id string) []byte {
	if position := b.Position(id); position >= 0 {
		return b.Cells[position].At(row)
	}
	return nil
}

// KeepColumns drops the columns whose IDs are not wanted.
func (b *Batch) KeepColumns(isWanted func(id string) bool) {
	columns, cells := b.Columns, b.Cells
	b.Columns, b.Cells, b.positions = nil, nil, map[string]int{}
	for i, column := range columns {
		if isWanted(column.ID) {
			b.positions[column.ID] = len(b.Columns)
			b.Columns, b.Cells = append(b.Columns, column), append(b.Cells, cells[i])
		}
	}
}

// Size returns the number of bytes in all cells.
func (b *Batch) Size() int {
	size := 0
	for i := range b.Cells {
		size += len(b.Cells[i].Data)
	}
	return size
}

// A source ends a batch at whichever comes first.
const (
	BatchRows  = 5000
	BatchBytes = 8 << 20
	batchCells = 2 << 20
)

// FillsBatch reports whether this much is enough for one batch.
func FillsBatch(rows, columns, bytes int) bool {
	return rows >= BatchRows || bytes >= BatchBytes || rows*columns >= batchCells
}
