package query

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"satchel/internal/list"
	"satchel/internal/store"
)

// filterSieve passes the rows that a filter keeps.
func filterSieve(v *store.Version, filter Filter) (sieve, error) {
	column, err := findColumn(v.Columns(), filter.Column)
	if err != nil {
		return nil, err
	}
	op, isNegated := filter.Op, true
	switch op {
	case NotEqual:
		op = Equal
	case NotContains:
		op = Contains
	default:
		isNegated = false
	}
	var tests []valueTest
	for _, value := range filter.Values {
		test, err := newValueTest(v, column, op, value)
		if err != nil {
			return nil, err
		}
		tests = append(tests, test)
	}
	return func(segment int) (rows mask, err error) {
		var values mask
		var block *store.Block
		for _, test := range tests {
			if block, err = test(segment, &values); err != nil {
				return rows, err
			}
		}
		if rows.addRows(block, &values); isNegated {
			rows.invert()
		}
		return rows, nil
	}, nil
}

// valueTest adds the values of a segment's block that pass, and returns the block.
type valueTest func(segment int, passed *mask) (*store.Block, error)

func newValueTest(v *store.Version, column int, op Op, value string) (valueTest, error) {
	described := v.Columns()[column]
	accepts, isComparison := comparisons[op]
	switch {
	case op == Contains:
		term := fold(value)
		return foldedTest(v, column, func(block *foldedBlock, passed *mask) { block.findValues(term, passed) }), nil
	case !isComparison:
		return nil, list.Problemf(list.Invalid, "%q is not a comparison. Use one of = != < <= > >= ~ !~.", op)
	case value == "" && op == Equal:
		return emptyTest(v, column), nil
	case value == "":
		return nil, list.Problemf(list.Invalid, "The filter on %s needs a value after %s.", described.Title, op)
	case described.Type.IsScalar():
		bounds, err := parseBounds(described, value)
		return scalarTest(v, column, bounds, accepts), err
	default:
		return textTest(v, column, op, value), nil
	}
}

// comparisons tells, for each comparison, whether it accepts a value that is less, equal or greater.
var comparisons = map[Op][3]bool{
	Equal:   {false, true, false},
	Less:    {true, false, false},
	AtMost:  {true, true, false},
	Greater: {false, false, true},
	AtLeast: {false, true, true},
}

func foldedTest(v *store.Version, column int, test func(*foldedBlock, *mask)) valueTest {
	return func(segment int, passed *mask) (*store.Block, error) {
		block, err := folded(v, segment, column)
		if err != nil {
			return nil, err
		}
		test(block, passed)
		return &block.Block, nil
	}
}

func emptyTest(v *store.Version, column int) valueTest {
	return func(segment int, passed *mask) (*store.Block, error) {
		block, err := v.Block(segment, column)
		for i := 0; err == nil && i < block.Values.Len(); i++ {
			if len(block.Values.At(i)) == 0 {
				passed.add(i)
			}
		}
		return block, err
	}
}

func textTest(v *store.Version, column int, op Op, value string) valueTest {
	wanted, accepts := fold(value), comparisons[op]
	wantedKey := appendCollated(nil, wanted)
	return foldedTest(v, column, func(block *foldedBlock, passed *mask) {
		var key []byte
		passes := func(label []byte) bool {
			if op == Equal { // 00501 and 501 sort alike but are not the same text
				return bytes.Equal(label, wanted)
			}
			key = appendCollated(key[:0], label)
			return len(label) > 0 && accepts[bytes.Compare(key, wantedKey)+1]
		}
		isMulti := block.occurs[list.ValueMark]
		for i := range block.Values.Len() {
			if cell := block.Values.At(i); (isMulti && anyLabel(cell, passes)) || (!isMulti && passes(cell)) {
				passed.add(i)
			}
		}
	})
}

func anyLabel(cell []byte, passes func([]byte) bool) bool {
	for label := range list.Parts(cell) {
		if passes(label) {
			return true
		}
	}
	return false
}

// bounds is the stretch of the number line that counts as equal to a filter's value.
type bounds struct {
	low, high float64
	// number is the value's text, in a number column.
	number []byte
}

var scalarExamples = map[list.Type]string{
	list.Number:  "a number, such as 1250.5",
	list.Boolean: "yes or no",
	list.Date:    "a date, such as 2026-03-09",
	list.Instant: "a date or a time, such as 2026-03-09 or 2026-03-09T14:05:00Z",
}

func parseBounds(column list.Column, value string) (bounds, error) {
	text := []byte(strings.TrimSpace(value))
	if column.Type == list.Boolean {
		if place := slices.Index([]string{"no", "yes", "0", "1"}, strings.ToLower(string(text))); place >= 0 {
			return bounds{low: float64(place % 2), high: float64(place % 2)}, nil
		}
	}
	scalar, fits := column.Type.Scalar(text)
	if !fits {
		return bounds{}, list.Problemf(list.Invalid, "%s cannot be compared with %q. Give %s.", column.Title, value, scalarExamples[column.Type])
	}
	b := bounds{low: scalar, high: scalar}
	if column.Type == list.Number {
		b.number = text
	}
	if day, isDay := list.ParseDate(text, time.Local); isDay && column.Type == list.Instant {
		b.high = math.Nextafter(float64(day.AddDate(0, 0, 1).UnixMicro()), math.Inf(-1))
	}
	return b, nil
}

func (b bounds) compare(scalar float64) int {
	return cmp.Compare(scalar, min(max(scalar, b.low), b.high))
}

func scalarTest(v *store.Version, column int, b bounds, accepts [3]bool) valueTest {
	kind := v.Columns()[column].Type
	passes := func(label []byte) bool {
		scalar, fits := kind.Scalar(label)
		order := b.compare(scalar)
		if fits && order == 0 && b.number != nil {
			order = compareNumbers(label, b.number)
		}
		return fits && accepts[order+1]
	}
	return func(segment int, passed *mask) (*store.Block, error) {
		block, err := scalars(v, segment, column, kind)
		if err != nil {
			return nil, err
		}
		if block.isSimple && fitsFloat(b.number) {
			b.sweep(block.scalars, accepts, passed)
			return block.Block, nil
		}
		for i := range block.Values.Len() {
			if anyLabel(block.Values.At(i), passes) {
				passed.add(i)
			}
		}
		return block.Block, nil
	}
}

// sweep adds the scalars that a comparison accepts. NaN is in no range.
func (b bounds) sweep(scalars []float64, accepts [3]bool, passed *mask) {
	low, high := b.low, b.high
	if accepts[0] {
		low = math.Inf(-1)
	} else if !accepts[1] {
		low = math.Nextafter(b.high, math.Inf(1))
	}
	if accepts[2] {
		high = math.Inf(1)
	} else if !accepts[1] {
		high = math.Nextafter(b.low, math.Inf(-1))
	}
	for i, scalar := range scalars {
		passed[i/64] |= (bit(scalar >= low) & bit(scalar <= high)) << (i % 64)
	}
}

// bit compiles to a flag read, where a branch would be mispredicted half the time.
func bit(isSet bool) uint64 {
	if isSet {
		return 1
	}
	return 0
}
