package query

import (
	"bytes"

	"satchel/internal/list"
	"satchel/internal/store"
)

// filterSieve passes the rows that a filter keeps.
func filterSieve(v *store.Version, filter list.Filter) (sieve, error) {
	column, err := FindColumn(v.Columns(), filter.Column)
	if err != nil {
		return nil, err
	}
	op, isNegated := filter.Op, true
	switch op {
	case list.NotEqual:
		op = list.Equal
	case list.NotContains:
		op = list.Contains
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

func newValueTest(v *store.Version, column int, op list.Op, value string) (valueTest, error) {
	described := v.Columns()[column]
	accepts, isComparison := comparisons[op]
	switch {
	case op == list.Contains:
		term := fold(value)
		return func(segment int, passed *mask) (*store.Block, error) {
			return findValues(v, segment, column, term, passed)
		}, nil
	case !isComparison:
		return nil, list.Problemf(list.Invalid, "%q is not a comparison. Use one of = != < <= > >= ~ !~.", op)
	case value == "" && op == list.Equal:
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
var comparisons = map[list.Op][3]bool{
	list.Equal:   {false, true, false},
	list.Less:    {true, false, false},
	list.AtMost:  {true, true, false},
	list.Greater: {false, false, true},
	list.AtLeast: {false, true, true},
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

func textTest(v *store.Version, column int, op list.Op, value string) valueTest {
	wanted, accepts := fold(value), comparisons[op]
	wantedKey := appendCollated(nil, wanted)
	return func(segment int, passed *mask) (*store.Block, error) {
		block, err := folded(v, segment, column)
		if err != nil {
			return nil, err
		}
		var key []byte
		passes := func(label []byte) bool {
			if op == list.Equal { // 00501 and 501 sort alike but are not the same text
				return bytes.Equal(label, wanted)
			}
			key = appendCollated(key[:0], label)
			return len(label) > 0 && accepts[bytes.Compare(key, wantedKey)+1]
		}
		isMulti := list.HasMarks(block.Values.Data)
		for i := range block.Values.Len() {
			if cell := block.Values.At(i); (isMulti && anyLabel(cell, passes)) || (!isMulti && passes(cell)) {
				passed.add(i)
			}
		}
		return block, nil
	}
}

func anyLabel(cell []byte, passes func([]byte) bool) bool {
	for label := range list.Parts(cell) {
		if passes(label) {
			return true
		}
	}
	return false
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
