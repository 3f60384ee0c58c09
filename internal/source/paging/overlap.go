package paging

import (
	"slices"

	"github.com/zeebo/xxh3"

	"satchel/internal/list"
)

// Each offset page starts a few rows early, so that rows deleted meanwhile do not pull unread ones out of reach.
const (
	maxOverlap          = 20
	shortestOverlapping = 5
)

// Without a key, a row that comes again cannot be told from its twin.
func (p *pass) mayOverlap() bool { return p.Format.Plan.Kind != "" && len(p.Key) > 0 && !p.Abutting }

func (p *pass) keyHash(batch *list.Batch, row int) uint64 {
	return xxh3.HashString(batch.Key(row, p.Key))
}

func (p *pass) tailOf(before []uint64, batch *list.Batch) []uint64 {
	for row := max(0, batch.Rows-maxOverlap); row < batch.Rows && p.mayOverlap(); row++ {
		before = append(before, p.keyHash(batch, row))
	}
	return before[max(0, len(before)-maxOverlap):]
}

func (p *pass) overlapAfter(current *page) []uint64 {
	fresh := current.rows - current.again
	if !p.mayOverlap() || fresh < shortestOverlapping {
		return nil
	}
	return current.tail[len(current.tail)-min(len(current.tail), max(1, current.rows/10), fresh-1):]
}

// dropOverlap takes the rows that were already emitted off the start of a page, and counts them.
func (p *pass) dropOverlap(batch *list.Batch) int {
	if len(p.Overlap) == 0 {
		return 0
	}
	head := make([]uint64, min(batch.Rows, len(p.Overlap)))
	for row := range head {
		head[row] = p.keyHash(batch, row)
	}
	seen := seenRows(head, p.Overlap)
	for i := range batch.Cells {
		cells := &batch.Cells[i]
		if seen == 0 {
			break
		}
		cut := cells.Ends[seen-1]
		cells.Data, cells.Ends = cells.Data[cut:], cells.Ends[seen:]
		for row := range cells.Ends {
			cells.Ends[row] -= cut
		}
	}
	batch.Rows -= seen
	return seen
}

// seenRows counts the leading keys that are in the overlap, in its order. If rows were
// added further up, it is 0 and the engine meets the repeats.
func seenRows(head, overlap []uint64) (seen int) {
	for _, key := range head {
		at := slices.Index(overlap, key)
		if at < 0 {
			break
		}
		overlap = overlap[at+1:]
		seen++
	}
	return seen
}
