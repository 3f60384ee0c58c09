package query

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"satchel/internal/list"
)

// bounds is the stretch of the number line that counts as equal to a filter's value.
type bounds struct {
	low, high float64
	// number is the value's text, in a number column.
	number []byte
}

var scalarExamples = map[list.Type]string{
	list.Number:  "a number, such as 1250.5",
	list.Boolean: "yes or no",
	list.Date:    "a date or a period, such as 2026-03-09, today or last 7 days",
	list.Instant: "a time, a date or a period, such as 2026-03-09T14:05:00Z, 2026-03-09 or last 7 days",
}

func parseBounds(column list.Column, value string) (bounds, error) {
	text := []byte(strings.TrimSpace(value))
	if column.Type == list.Boolean {
		if place := slices.Index([]string{"no", "yes", "0", "1"}, strings.ToLower(string(text))); place >= 0 {
			return bounds{low: float64(place % 2), high: float64(place % 2)}, nil
		}
	}
	if column.Type == list.Date || column.Type == list.Instant {
		if first, after, isPeriod := parsePeriod(string(text), now()); isPeriod {
			return bounds{low: dayScalar(column.Type, first), high: math.Nextafter(dayScalar(column.Type, after), math.Inf(-1))}, nil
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
	return b, nil
}

// dayScalar returns where a day, given in UTC, starts on a date's or an instant's number line.
func dayScalar(kind list.Type, day time.Time) float64 {
	if kind == list.Instant {
		day = time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, time.Local)
	}
	return float64(day.UnixMicro())
}

func (b bounds) compare(scalar float64) int {
	return cmp.Compare(scalar, min(max(scalar, b.low), b.high))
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
