package query

import (
	"math"
	"math/big"
	"slices"

	"satchel/internal/list"
	"satchel/internal/store"
)

// sumColumns returns the exact sum of each number column but the key and the one grouped by; "" for the others.
func sumColumns(v *store.Version, refs []store.Ref, grouped int) ([]string, error) {
	sums := make([]string, len(v.Columns()))
	for i, column := range v.Columns() {
		if column.Type != list.Number || i == grouped || slices.Contains(v.Meta().Key, column.ID) {
			continue
		}
		blocks := make([]*scalarBlock, v.Segments())
		var total sum
		for _, ref := range refs {
			if blocks[ref.Segment()] == nil {
				var err error
				if blocks[ref.Segment()], err = scalars(v, ref.Segment(), i, list.Number); err != nil {
					return nil, err
				}
			}
			total.addCell(blocks[ref.Segment()], ref.Row())
		}
		sums[i] = total.String()
	}
	return sums, nil
}

// Beyond this many digits either side of the point, a sum is not worth its memory.
const mostSumDigits = 400

// sum adds decimals without rounding: short ones as whole hundredths and the like, the rest as fractions.
type sum struct {
	// scaled[d] counts in units of 10^-d.
	scaled               [16]int64
	rest                 big.Rat
	decimals             int
	hasValue, isTooLarge bool
}

func (s *sum) addCell(block *scalarBlock, row int) {
	scalar := block.at(row)
	if block.isSimple {
		if math.IsNaN(scalar) {
			return
		}
		units := scalar * math.Pow10(block.decimals)
		if total := &s.scaled[block.decimals]; math.Abs(units) < 1<<50 && max(*total, -*total) < 1<<62 {
			*total += int64(math.Round(units))
			s.hasValue, s.decimals = true, max(s.decimals, block.decimals)
			return
		}
	}
	for label := range list.Parts(block.Cell(row)) {
		if _, fits := list.ParseNumber(label); fits {
			s.addExactly(label)
		}
	}
}

func (s *sum) addExactly(number []byte) {
	d := parseDecimal(number)
	if decimals := len(d.digits) - d.exponent; max(d.exponent, decimals) > mostSumDigits {
		s.isTooLarge = true
	} else if exact, ok := new(big.Rat).SetString(string(number)); ok {
		s.rest.Add(&s.rest, exact)
		s.hasValue, s.decimals = true, max(s.decimals, decimals)
	}
}

func (s *sum) String() string {
	if !s.hasValue || s.isTooLarge {
		return ""
	}
	total := new(big.Rat).Set(&s.rest)
	for decimals, units := range s.scaled {
		if units != 0 {
			total.Add(total, big.NewRat(units, int64(math.Pow10(decimals))))
		}
	}
	return total.FloatString(s.decimals)
}
