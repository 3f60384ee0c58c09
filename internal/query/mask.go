package query

import "satchel/internal/store"

// mask is a set of rows of one segment, or of values of one block.
type mask [store.SegmentRows / 64]uint64

func (m *mask) add(i int)     { m[i/64] |= 1 << (i % 64) }
func (m *mask) isEmpty() bool { return *m == mask{} }

func (m *mask) invert() {
	for i := range m {
		m[i] = ^m[i]
	}
}

func (m *mask) intersect(other *mask) {
	for i := range m {
		m[i] &= other[i]
	}
}

// addRows adds the rows of a block whose value is one of values.
func (m *mask) addRows(block *store.Block, values *mask) {
	if values.isEmpty() {
		return
	}
	if block.Codes == nil {
		for i := range m {
			m[i] |= values[i]
		}
		return
	}
	for row, code := range block.Codes {
		m[row/64] |= (values[code/64] >> (code % 64) & 1) << (row % 64)
	}
}

// sieve returns the rows of a segment that pass some test.
type sieve func(segment int) (mask, error)
