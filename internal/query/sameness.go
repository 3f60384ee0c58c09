package query

import (
	"strconv"
	"time"

	"satchel/internal/list"
)

// appendSameness appends a key that two labels share exactly when a filter for
// one finds the other, so that a count and the filter behind it agree. Instants go by their day.
func appendSameness(key []byte, kind list.Type, label []byte) []byte {
	if kind == list.Instant {
		kind = list.Date
	}
	scalar, fits := kind.Scalar(label)
	switch {
	case !fits:
		return appendFolded(key, label)
	case kind == list.Number:
		d := parseDecimal(label)
		key = append(append(key, 0, byte(d.sign+1)), d.digits...)
		return strconv.AppendInt(append(key, 'e'), int64(d.exponent), 10)
	default:
		return strconv.AppendInt(append(key, 0), int64(scalar), 10)
	}
}

// sharedLabel returns the text that stands for all labels with this one's sameness.
func sharedLabel(kind list.Type, label []byte) string {
	if kind == list.Instant || kind == list.Date {
		if day, fits := list.Date.Scalar(label); fits {
			return time.UnixMicro(int64(day)).UTC().Format(time.DateOnly)
		}
	}
	return string(label)
}
