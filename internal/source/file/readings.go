package file

import (
	"bytes"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/width"

	"satchel/internal/list"
)

// reading appends a cell in its standard spelling, if the cell can be read this way.
type reading func(out, cell []byte) (respelled []byte, fits bool)

// The readings come in rival pairs.
const (
	pointReading = iota
	commaReading
	dayFirstReading
	monthFirstReading
)

// readingSet has a bit for each reading.
type readingSet uint8

const (
	numberReadings readingSet = 1<<pointReading | 1<<commaReading
	dateReadings   readingSet = 1<<dayFirstReading | 1<<monthFirstReading
)

func (s readingSet) has(reading int) bool { return s&(1<<reading) != 0 }

var readings = [...]reading{
	pointReading:      func(out, cell []byte) ([]byte, bool) { return readNumber(out, cell, '.', ',') },
	commaReading:      func(out, cell []byte) ([]byte, bool) { return readNumber(out, cell, ',', '.') },
	dayFirstReading:   func(out, cell []byte) ([]byte, bool) { return readDate(out, cell, true) },
	monthFirstReading: func(out, cell []byte) ([]byte, bool) { return readDate(out, cell, false) },
}

func digitRun(text []byte) int {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

// isLedgerNegative reports the spellings (12.50) and 12.50-.
func isLedgerNegative(cell []byte) bool {
	last := len(cell) - 1
	return last > 0 && (cell[0] == '(' && cell[last] == ')' || cell[0] != '(' && cell[last] == '-')
}

// readNumber keeps every digit: 1.234,50 becomes 1234.50.
func readNumber(out, cell []byte, decimal byte, grouping rune) ([]byte, bool) {
	start := len(out)
	if bytes.HasPrefix(cell, []byte("\xef")) || bytes.HasPrefix(cell, []byte("-\xef")) {
		cell = width.Narrow.Bytes(cell)
	}
	if rest, negative := bytes.CutPrefix(cell, []byte("−")); negative {
		out, cell = append(out, '-'), rest
	} else if isLedgerNegative(cell) {
		out, cell = append(out, '-'), bytes.TrimPrefix(cell[:len(cell)-1], []byte("("))
	} else if len(cell) > 0 && cell[0] == '-' {
		out, cell = append(out, '-'), cell[1:]
	}
	lead := digitRun(cell)
	out, cell = append(out, cell[:lead]...), cell[lead:]
	if mark, size := utf8.DecodeRune(cell); lead > 0 && lead <= 3 && out[len(out)-lead] != '0' && len(cell) > 3 &&
		(mark == grouping || mark != rune(decimal) && strings.ContainsRune(" \u00a0\u202f\u2009'’", mark)) {
		group := 3
		for separator := cell[:size]; bytes.HasPrefix(cell, separator); cell = cell[size+group:] {
			// Indian grouping has pairs before the last three digits.
			if group = digitRun(cell[size:]); group != 3 && (group != 2 || mark != ',' || lead > 2) {
				return out, false
			}
			out = append(out, cell[size:size+group]...)
		}
		if group != 3 {
			return out, false
		}
	}
	if len(cell) > 0 && cell[0] == decimal {
		out, cell = append(out, '.'), cell[1:]
	} else if len(cell) > 0 && cell[0]|0x20 != 'e' {
		return out, false
	}
	out = append(out, cell...)
	return out, list.IsNumber(out[start:])
}

var months = func() map[string]int {
	numbers := map[string]int{"sept": 9}
	for month := time.January; month <= time.December; month++ {
		name := strings.ToLower(month.String())
		numbers[name], numbers[name[:3]] = int(month), int(month)
	}
	return numbers
}()

// datePart is a number, or a month's name with no digits.
type datePart struct{ value, digits int }

func cutDatePart(text []byte) (part datePart, rest []byte, ok bool) {
	if part.digits = digitRun(text); part.digits > 0 {
		for _, c := range text[:min(part.digits, 4)] {
			part.value = 10*part.value + int(c-'0')
		}
		return part, text[part.digits:], part.digits <= 2 || part.digits == 4
	}
	var name [len("september")]byte
	n := 0
	for ; n < len(text) && n < len(name) && (text[n]|0x20)-'a' < 26; n++ {
		name[n] = text[n] | 0x20
	}
	part.value, ok = months[string(name[:n])]
	return part, text[n:], ok
}

func cutDate(cell []byte) (parts [3]datePart, rest []byte, ok bool) {
	rest = cell
	for i := range parts {
		if i > 0 {
			trimmed := bytes.TrimLeft(rest, "./-, ")
			if gap := len(rest) - len(trimmed); gap == 0 || gap > 2 {
				return parts, nil, false
			}
			rest = trimmed
		}
		if parts[i], rest, ok = cutDatePart(rest); !ok {
			return parts, nil, false
		}
	}
	// Numbers alone need one mark throughout. Versions such as 1.2.10 are no dates.
	if first, second := parts[0].digits, parts[1].digits; first > 0 && second > 0 {
		mark := cell[first]
		isShort := first < 4 && parts[2].digits < 4
		ok = mark != ' ' && mark != ',' && bytes.Count(cell[:len(cell)-len(rest)], []byte{mark}) == 2 && (!isShort || mark == '/' || first+second == 4)
	}
	return parts, rest, ok
}

func hasShortYear(cell []byte) bool {
	parts, _, ok := cutDate(cell)
	return ok && parts[0].digits != 4 && parts[2].digits == 2
}

func isStandardDate(cell []byte) bool {
	if _, ok := list.ParseDate(cell, time.UTC); ok {
		return true
	}
	_, ok := list.ParseInstant(cell, time.UTC)
	return ok
}

// centuryTurn is the first two-digit year that spreadsheets put in the 1900s.
const centuryTurn = 30

func readDate(out, cell []byte, dayFirst bool) ([]byte, bool) {
	if isStandardDate(cell) {
		return append(out, cell...), true
	}
	parts, rest, ok := cutDate(cell)
	day, month, year := parts[0], parts[1], parts[2]
	if day.digits == 4 {
		day, year = year, day
	} else if day.digits == 0 || month.digits > 0 && !dayFirst {
		day, month = month, day
	}
	if year.digits == 2 {
		if year.value += 1900; year.value < 1900+centuryTurn {
			year.value += 100
		}
	}
	date := time.Date(year.value, time.Month(month.value), day.value, 0, 0, 0, 0, time.UTC)
	if !ok || year.digits < 2 || day.digits == 0 || date.Day() != day.value || int(date.Month()) != month.value {
		return out, false
	}
	if out = date.AppendFormat(out, time.DateOnly); len(rest) == 0 {
		return out, true
	}
	return appendClock(out, rest)
}

var clock = regexp.MustCompile(`^(?:,? +|T)(\d\d?)(:[0-5]\d)(:[0-5]\d(?:\.\d+)?)?[ \x{202f}]?([AaPp][Mm])?(Z|[+-]\d\d:\d\d)?$`)

func appendClock(out, text []byte) ([]byte, bool) {
	match := clock.FindSubmatch(text)
	if match == nil {
		return out, false
	}
	part, _, _ := cutDatePart(match[1])
	hour, half := part.value, match[4]
	if hour > 23 || half != nil && hour > 12 {
		return out, false
	}
	if half != nil {
		if hour %= 12; half[0]|0x20 == 'p' {
			hour += 12
		}
	}
	out = append(append(out, 'T', byte('0'+hour/10), byte('0'+hour%10)), match[2]...)
	if match[3] == nil {
		out = append(out, ":00"...)
	}
	return append(append(out, match[3]...), match[5]...), true
}
