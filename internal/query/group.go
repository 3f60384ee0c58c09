package query

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/zeebo/xxh3"

	"satchel/internal/list"
	"satchel/internal/store"
)

// No row's ID starts with this.
const headingPrefix = "group:"

// group is the rows of a result that share a cell. A row with several values
// is in one group, that of its combination, so that counts and sums add up.
type group struct {
	hash        uint64
	column      int
	first       store.Ref
	start, rows int

	// Sums are worked out when the heading is first shown.
	summing sync.Mutex
	sums    []string
}

func (g *group) id() string { return headingPrefix + strconv.FormatUint(g.hash, 36) }

// groupRows puts each group's rows together, in the order that they had. Groups
// go by their value, backwards if the spec sorts that column so.
func groupRows(ctx context.Context, v *store.Version, refs []store.Ref, spec Spec) ([]store.Ref, []*group, error) {
	column, err := FindColumn(v.Columns(), spec.Group)
	if err != nil {
		return nil, nil, err
	}
	hashes, err := store.PerSegment(ctx, v, func(segment int) ([]uint64, error) { return groupHashes(v, segment, column) })
	if err != nil {
		return nil, nil, err
	}
	hashOf := store.Hashes(hashes).Of
	byHash := map[uint64]*group{}
	var firsts []store.Ref
	for _, ref := range refs {
		g := byHash[hashOf(ref)]
		if g == nil {
			g = &group{hash: hashOf(ref), column: column, first: ref}
			byHash[g.hash], firsts = g, append(firsts, ref)
		}
		g.rows++
	}
	descending := slices.ContainsFunc(spec.Sort, func(order list.Order) bool {
		sorted, _ := FindColumn(v.Columns(), order.Column)
		return sorted == column && order.Descending
	})
	if err := sortRows(ctx, v, firsts, column, descending); err != nil {
		return nil, nil, err
	}
	groups, end := make([]*group, len(firsts)), 0
	for i, first := range firsts {
		groups[i] = byHash[hashOf(first)]
		end += groups[i].rows
		groups[i].start = end
	}
	grouped := make([]store.Ref, len(refs))
	for _, ref := range slices.Backward(refs) {
		g := byHash[hashOf(ref)]
		g.start--
		grouped[g.start] = ref
	}
	return grouped, groups, nil
}

// groupHashes returns, for each row of a segment, the hash of its cell's sameness.
func groupHashes(v *store.Version, segment, column int) ([]uint64, error) {
	kind := v.Columns()[column].Type
	return store.Derive(v, segment, column, "group "+string(kind), func(block *store.Block) ([]uint64, int) {
		byValue := make([]uint64, block.Values.Len())
		var key []byte
		for i := range byValue {
			key = key[:0]
			for label := range list.Parts(block.Values.At(i)) {
				key = append(appendSameness(key, kind, label), list.ValueMark)
			}
			byValue[i] = xxh3.Hash(key)
		}
		byRow := make([]uint64, v.SegmentLen(segment))
		for row := range byRow {
			byRow[row] = byValue[block.Code(row)]
		}
		return byRow, 8 * len(byRow)
	})
}

func (r *Result) heading(g *group) (Row, error) {
	v := r.version
	block, err := v.Block(g.first.Segment(), g.column)
	if err != nil {
		return Row{}, err
	}
	var labels []string
	for label := range list.Parts(block.Cell(g.first.Row())) {
		labels = append(labels, sharedLabel(v.Columns()[g.column].Type, label))
	}
	g.summing.Lock()
	defer g.summing.Unlock()
	if g.sums == nil {
		if g.sums, err = sumColumns(v, r.rows.refs[g.start:g.start+g.rows], g.column); err != nil {
			return Row{}, err
		}
	}
	heading := &Heading{Label: shorten(strings.Join(labels, list.LabelSeparator)), Rows: g.rows, Open: r.outline.isOpen(g)}
	return Row{ID: g.id(), Cells: g.sums, Heading: heading}, nil
}
