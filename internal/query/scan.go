package query

import (
	"math/bits"
	"slices"
	"sync"
	"unicode/utf8"

	"satchel/internal/list"
)

// wordPlaces is how many marks one read gives, wherever in a byte it starts.
const wordPlaces = 56

var spareMarks = sync.Pool{New: func() any { return new([]byte) }}

func isASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		seen |= word(text, 0)
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&highBits == 0
}

// scan returns the cells that contain a folded term, ignoring the case of ASCII letters.
func scan(cells *list.Cells, term []byte) (found mask) {
	places := len(cells.Data) - len(term) + 1
	if places <= 0 {
		return found
	}
	spare := spareMarks.Get().(*[]byte)
	defer spareMarks.Put(spare)
	size := places/8 + 8 // a whole word can be read at any place
	*spare = slices.Grow((*spare)[:0], size)[:size]
	probes, isExact := probesOf(term)
	probes.mark(cells.Data, places, *spare)
	for cell, at := 0, nextMark(*spare, 0, places); at < places; at = nextMark(*spare, at, places) {
		if !isExact && !startsWithFolding(cells.Data[at:], term) {
			at++
			continue
		}
		cell = cellAt(cells.Ends, cell, at)
		// A hit that runs over into the next cell is none, and no later one in this cell can fit.
		end := int(cells.Ends[cell])
		if at+len(term) <= end {
			found.add(cell)
		}
		at = end
	}
	return found
}

// nextMark returns the first marked place from at on. If there is none before end, it returns end or more.
func nextMark(marks []byte, at, end int) int {
	for ; at < end; at += wordPlaces {
		if set := word(marks, at>>3) >> (at & 7); set != 0 {
			return at + bits.TrailingZeros64(set)
		}
	}
	return at
}

// cellAt returns the cell, from this one on, that holds an offset. It strides, since hits may be far apart or in every cell.
func cellAt(ends []uint32, cell, offset int) int {
	const stride = 32
	for cell+stride < len(ends) && int(ends[cell+stride]) <= offset {
		cell += stride
	}
	for int(ends[cell]) <= offset {
		cell++
	}
	return cell
}

func startsWithFolding(text, term []byte) bool {
	for i, wanted := range term {
		if c := text[i]; c != wanted && (c >= utf8.RuneSelf || asciiFolds[c] != wanted) {
			return false
		}
	}
	return true
}
