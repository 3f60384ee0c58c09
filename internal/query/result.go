package query

import (
	"context"
	"slices"
	"strconv"
	"unicode/utf8"

	"satchel/internal/list"
	"satchel/internal/store"
)

// A grid cell shows one line, so a page need not carry whole documents.
const shownCellBytes = 1000

// Result is the rows of a query, in order.
type Result struct {
	version *store.Version
	refs    []store.Ref
	// isEverything stands for all rows in list order, which need not be spelled out.
	isEverything bool
}

// Len returns the number of rows.
func (r *Result) Len() int {
	if r.isEverything {
		return r.version.Len()
	}
	return len(r.refs)
}

// stretch returns up to limit rows from offset on.
func (r *Result) stretch(offset, limit int) []store.Ref {
	from := min(max(offset, 0), r.Len())
	to := from + min(max(limit, 0), r.Len()-from)
	if r.isEverything {
		return r.version.Refs(from, to)
	}
	return r.refs[from:to]
}

// Page returns up to limit rows from offset on, as the grid shows them.
func (r *Result) Page(offset, limit int) (Page, error) {
	v := r.version
	refs := r.stretch(offset, min(limit, store.GatherLimit))
	blocks, err := v.Gather(refs)
	if err != nil {
		return Page{}, err
	}
	page := Page{Revision: v.Revision(), Matches: r.Len(), Total: v.Len(), Columns: v.Columns(), Rows: make([]Row, len(refs))}
	for i, ref := range refs {
		identity, err := v.Identity(ref)
		if err != nil {
			return Page{}, err
		}
		page.Rows[i] = Row{ID: strconv.FormatUint(identity, 36), Cells: make([]string, len(blocks))}
		for column, block := range blocks {
			page.Rows[i].Cells[column] = shorten(list.Display(block.Cell(i)))
		}
	}
	return page, nil
}

func shorten(text string) string {
	if len(text) <= shownCellBytes {
		return text
	}
	end := shownCellBytes
	for !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

// Each visits up to limit rows from offset on, or all of them if limit is
// negative. The cells follow the version's columns, and last only for the call.
func (r *Result) Each(ctx context.Context, offset, limit int, visit func(cells [][]byte) error) error {
	if limit < 0 {
		limit = r.Len()
	}
	cells := make([][]byte, len(r.version.Columns()))
	for step := r.version.GatherStep(); ctx.Err() == nil; {
		refs := r.stretch(offset, min(limit, step))
		if len(refs) == 0 {
			return nil
		}
		blocks, err := r.version.Gather(refs)
		if err != nil {
			return err
		}
		for row := range refs {
			for column, block := range blocks {
				cells[column] = block.Cell(row)
			}
			if err := visit(cells); err != nil {
				return err
			}
		}
		offset, limit = offset+len(refs), limit-len(refs)
	}
	return ctx.Err()
}

// Locate returns the position of the row with this ID, or -1.
func (r *Result) Locate(rowID string) (int, error) {
	wanted, err := strconv.ParseUint(rowID, 36, 64)
	if err != nil {
		return -1, list.Problemf(list.Invalid, "%q is not the ID of a row.", rowID)
	}
	identities, err := r.version.Identities()
	if err != nil {
		return -1, err
	}
	for from := 0; from < r.Len(); from += store.SegmentRows {
		if at := slices.IndexFunc(r.stretch(from, store.SegmentRows), func(ref store.Ref) bool { return identities.Of(ref) == wanted }); at >= 0 {
			return from + at, nil
		}
	}
	return -1, nil
}

// FindRecord returns the row with this ID, in full.
func FindRecord(v *store.Version, rowID string) (Record, error) {
	everything := &Result{version: v, isEverything: true}
	position, err := everything.Locate(rowID)
	if err != nil {
		return Record{}, err
	}
	if position < 0 {
		return Record{}, list.Problemf(list.NotFound, "This row is no longer in the list.")
	}
	record := Record{ID: rowID, Fields: []Field{}}
	err = everything.Each(context.Background(), position, 1, func(cells [][]byte) error {
		for i, column := range v.Columns() {
			record.Fields = append(record.Fields, Field{Column: column, Values: list.Values(cells[i])})
		}
		return nil
	})
	return record, err
}
