package query

import (
	"bytes"
	"cmp"
	"slices"

	"satchel/internal/store"
)

// searchTerms splits what was typed into folded words and quoted phrases,
// longest first. A quote left open runs to the end, so nothing is a syntax error.
func searchTerms(search string) [][]byte {
	var terms [][]byte
	for i, part := range bytes.Split(fold(search), []byte(`"`)) {
		words := bytes.Fields(part)
		if isQuoted := i%2 == 1; isQuoted && len(words) > 0 {
			words = [][]byte{bytes.Join(words, []byte(" "))}
		}
		terms = append(terms, words...)
	}
	// A long term tends to be rare, and a segment without it need not be searched for the others.
	slices.SortStableFunc(terms, func(a, b []byte) int { return cmp.Compare(len(b), len(a)) })
	return terms
}

// termSieve passes the rows that hold the term in any of the columns.
func termSieve(v *store.Version, columns []int, term []byte) sieve {
	return func(segment int) (rows mask, err error) {
		for _, column := range columns {
			block, err := folded(v, segment, column)
			if err != nil {
				return rows, err
			}
			var values mask
			block.findValues(term, &values)
			rows.addRows(&block.Block, &values)
		}
		return rows, nil
	}
}

// findValues adds the values that contain term. It searches all of them as one text.
func (b *foldedBlock) findValues(term []byte, found *mask) {
	if len(term) == 0 {
		*found = mask{}
		found.invert()
		return
	}
	for _, c := range term {
		if !b.occurs[c] {
			return
		}
	}
	data, ends := b.Values.Data, b.Values.Ends
	for from, value := 0, 0; ; {
		at := bytes.Index(data[from:], term)
		if at < 0 {
			return
		}
		at += from
		for int(ends[value]) <= at {
			value++
		}
		// A hit that runs over into the next value is none, and no later one in this value can fit.
		if from = int(ends[value]); at+len(term) <= from {
			found.add(value)
		}
	}
}
