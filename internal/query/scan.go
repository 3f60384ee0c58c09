package query

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"satchel/internal/list"
)

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
	caseBits = 0x20 * eachByte
)

func isASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		seen |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&highBits == 0
}

// scan reports, in order, the cells that contain a folded term, ignoring the case of ASCII letters.
func scan(cells *list.Cells, term []byte, found func(cell int)) {
	for from, cell := 0, 0; ; {
		at := indexFolding(cells.Data[from:], term)
		if at < 0 {
			return
		}
		at += from
		if int(cells.Ends[cell]) <= at {
			cell = cellAt(cells.Ends, cell, at)
		}
		// A hit that runs over into the next cell is none, and no later one in this cell can fit.
		if from = int(cells.Ends[cell]); at+len(term) <= from {
			found(cell)
		}
	}
}

// cellAt returns the cell after this one that holds an offset. It strides, since hits may be far apart or in every cell.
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

// indexFolding returns where a folded term first occurs in text, or -1. It tests
// eight places at a time for three of the term's bytes, and looks closer only where all are there.
func indexFolding(text, term []byte) int {
	at, last := 0, len(text)-len(term)
	// A space in the term also stands for a tab or a line break, so it is no use as a probe.
	if first, final := bytes.IndexFunc(term, isNotSpace), len(bytes.TrimRight(term, " "))-1; first >= 0 {
		middle := (first + final) / 2
		if term[middle] == ' ' {
			middle = first
		}
		a, b, c := uint64(term[first])*eachByte, uint64(term[middle])*eachByte, uint64(term[final])*eachByte
		for ; at+7 <= last; at += 8 {
			differences := ((word(text, at+first) ^ a) | (word(text, at+middle) ^ b) | (word(text, at+final) ^ c)) &^ caseBits
			for zeros := (differences - eachByte) &^ differences & highBits; zeros != 0; zeros &= zeros - 1 {
				if candidate := at + bits.TrailingZeros64(zeros)/8; startsWithFolding(text[candidate:], term) {
					return candidate
				}
			}
		}
	}
	for ; at <= last; at++ {
		if startsWithFolding(text[at:], term) {
			return at
		}
	}
	return -1
}

func isNotSpace(r rune) bool { return r != ' ' }

func word(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at : at+8]) }

func startsWithFolding(text, term []byte) bool {
	for i, wanted := range term {
		if c := text[i]; c != wanted && (c >= utf8.RuneSelf || asciiFolds[c] != wanted) {
			return false
		}
	}
	return true
}
