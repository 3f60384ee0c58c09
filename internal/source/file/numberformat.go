package file

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"satchel/internal/list"
)

// numberFormat is what a cell's format says about the meaning of its number.
// Rounding and currency signs are left out, since they would lose digits or the type.
type numberFormat struct {
	date, clock, elapsed bool
	// mask is a pattern such as 00000 or 000-0000, which makes the number a code.
	mask string
}

var (
	formatDecoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|e[+-]`)
	elapsedUnit      = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	codeMask         = regexp.MustCompile(`^0[0 -]*0$`)
)

func formatOfCode(code string) numberFormat {
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	if mask := strings.NewReplacer(`\`, "", `"`, "").Replace(code); codeMask.MatchString(mask) {
		return numberFormat{mask: mask}
	}
	bare := formatDecoration.ReplaceAllString(code, "")
	format := numberFormat{clock: strings.ContainsAny(bare, "hs"), elapsed: elapsedUnit.MatchString(code)}
	format.date = !format.elapsed && (strings.ContainsAny(bare, "dy") || strings.Contains(bare, "m") && !format.clock)
	return format
}

func builtInFormat(id string) numberFormat {
	switch n, _ := strconv.Atoi(id); {
	case n == 22:
		return numberFormat{date: true, clock: true}
	case n >= 18 && n <= 21, n == 32, n == 33, n == 45, n == 47:
		return numberFormat{clock: true}
	case n >= 14 && n <= 17, n >= 27 && n <= 36, n >= 50 && n <= 58:
		return numberFormat{date: true}
	default:
		return numberFormat{elapsed: n == 46}
	}
}

const (
	daySeconds = 24 * 60 * 60
	// lastSerial is the day after 9999-12-31.
	lastSerial = 2958466
)

func (f numberFormat) append(out, raw []byte, from1904 bool) []byte {
	number, isNumber := list.ParseNumber(raw)
	isTime := (f.date || f.clock || f.elapsed) && number >= 0 && number < lastSerial
	seconds := int64(math.Round(number * daySeconds))
	switch {
	case !isNumber:
		return append(out, raw...)
	case isTime && (f.elapsed || !f.date && number < 1):
		return fmt.Appendf(out, "%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case isTime && (f.clock || seconds%daySeconds != 0):
		return serialTime(seconds, from1904).AppendFormat(out, "2006-01-02T15:04:05")
	case isTime:
		return serialTime(seconds, from1904).AppendFormat(out, time.DateOnly)
	}
	start := len(out)
	if digitRun(raw) == len(raw) {
		out = append(out, raw...)
	} else {
		// A sheet shows 15 digits; the rest is the noise of binary fractions.
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
		if size := math.Abs(number); size >= 1e30 || size < 1e-15 && size > 0 {
			return append(out, raw...)
		}
		out = strconv.AppendFloat(out, number, 'f', -1, 64)
	}
	if digits := out[start:]; f.mask != "" && digitRun(digits) == len(digits) {
		return append(out[:start], masked(f.mask, digits)...)
	}
	return out
}

func serialTime(seconds int64, from1904 bool) time.Time {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if seconds < 60*daySeconds {
		epoch = epoch.AddDate(0, 0, 1) // spreadsheets count a 29 February 1900
	}
	return time.Unix(epoch.Unix()+seconds, 0).UTC()
}

func masked(mask string, digits []byte) string {
	filled := []byte(mask)
	for i := len(filled) - 1; i >= 0 && len(digits) > 0; i-- {
		if filled[i] == '0' {
			filled[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return string(digits) + string(filled)
}
