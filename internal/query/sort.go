package query

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"satchel/internal/list"
	"satchel/internal/store"
)

// sortRows sorts by one column and keeps ties in the order given. In either
// direction, values that do not fit the column's type come after those that do, and empty cells last.
func sortRows(ctx context.Context, v *store.Version, refs []store.Ref, column int, descending bool) error {
	s := sorter{spare: make([]item, len(refs))}
	if descending {
		s.flip = math.MaxUint64
	}
	items := make([]item, 0, len(refs))
	rest := refs
	var err error
	if kind := v.Columns()[column].Type; kind.IsScalar() {
		if items, rest, err = s.sortScalars(ctx, v, items, rest, column); err != nil {
			return err
		}
	}
	var empty []store.Ref
	if len(rest) > 0 {
		s.keys, err = store.PerSegment(ctx, v, func(segment int) (*store.Block, error) { return collated(v, segment, column) })
		if err != nil {
			return err
		}
		scalarCount := len(items)
		for _, ref := range rest {
			if len(s.textKey(ref)) == 0 {
				empty = append(empty, ref)
			} else {
				items = append(items, item{ref: ref})
			}
		}
		s.sortText(items[scalarCount:], 0)
	}
	for i, sorted := range items {
		refs[i] = sorted.ref
	}
	copy(refs[len(items):], empty)
	return ctx.Err()
}

// item is a row with the eight bytes that it is being sorted by.
type item struct {
	key uint64
	ref store.Ref
}

type sorter struct {
	// flip turns keys over for a descending sort.
	flip  uint64
	spare []item
	keys  []*store.Block
}

// sortScalars sorts the rows whose value fits the column's type, and returns the others apart.
func (s *sorter) sortScalars(ctx context.Context, v *store.Version, items []item, refs []store.Ref, column int) (sorted []item, rest []store.Ref, err error) {
	kind := v.Columns()[column].Type
	blocks, err := scalarsBySegment(ctx, v, column)
	if err != nil {
		return nil, nil, err
	}
	for _, ref := range refs {
		block := blocks[ref.Segment()]
		if scalar := block.scalars[block.Code(ref.Row())]; math.IsNaN(scalar) {
			rest = append(rest, ref)
		} else {
			items = append(items, item{orderedBits(scalar) ^ s.flip, ref})
		}
	}
	s.sortByKey(items)
	if kind == list.Number && slices.ContainsFunc(blocks, func(b *scalarBlock) bool { return !b.isSimple }) {
		number := func(i item) []byte { return firstLabel(blocks[i.ref.Segment()].Cell(i.ref.Row())) }
		eachTie(items, func(tied []item) {
			slices.SortStableFunc(tied, func(a, b item) int {
				if s.flip != 0 {
					a, b = b, a
				}
				return compareNumbers(number(a), number(b))
			})
		})
	}
	return items, rest, nil
}

// orderedBits maps floats to integers in the same order.
func orderedBits(scalar float64) uint64 {
	if scalar < 0 {
		return ^math.Float64bits(scalar)
	}
	return math.Float64bits(scalar) | 1<<63
}

func (s *sorter) textKey(ref store.Ref) []byte { return s.keys[ref.Segment()].Cell(ref.Row()) }

// sortText sorts by eight bytes of each key, then each tie by the next eight.
func (s *sorter) sortText(items []item, depth int) {
	for i := range items {
		var chunk [8]byte
		key := s.textKey(items[i].ref)
		copy(chunk[:], key[min(depth, len(key)):])
		items[i].key = binary.BigEndian.Uint64(chunk[:]) ^ s.flip
	}
	s.sortByKey(items)
	eachTie(items, func(tied []item) {
		if hasMore := byte(tied[0].key^s.flip) != 0; hasMore {
			s.sortText(tied, depth+8)
		}
	})
}

func eachTie(sorted []item, visit func(tied []item)) {
	for start, end := 0, 0; start < len(sorted); start = end {
		for end < len(sorted) && sorted[end].key == sorted[start].key {
			end++
		}
		if end-start > 1 {
			visit(sorted[start:end])
		}
	}
}

// sortByKey is a stable radix sort that skips the bytes in which all keys agree.
func (s *sorter) sortByKey(items []item) {
	if len(items) < 48 {
		slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.key, b.key) })
		return
	}
	var differing uint64
	for _, it := range items {
		differing |= it.key ^ items[0].key
	}
	from, to := items, s.spare[:len(items)]
	for shift := 0; shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var starts [256]int
		for _, it := range from {
			starts[byte(it.key>>shift)]++
		}
		total := 0
		for digit, count := range starts {
			starts[digit], total = total, total+count
		}
		for _, it := range from {
			digit := byte(it.key >> shift)
			to[starts[digit]] = it
			starts[digit]++
		}
		from, to = to, from
	}
	copy(items, from)
}
