package export

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"time"
	"unicode/utf8"

	"satchel/internal/list"
)

const (
	// keptDigits is how many digits of a number a spreadsheet keeps.
	keptDigits = 15
	// Some versions of Excel show #### for longer text in the text format.
	longestTextFormat = 255
	// A spreadsheet counts days from the end of 1899, and wrongly before March 1900.
	unixEpochDay  = 25569
	firstSoundDay = 61
	dayAfterLast  = 2958466
	millisPerDay  = 24 * 60 * 60 * 1000
)

// appendCell ends a cell that is open up to its reference. What a spreadsheet would alter stays text.
func appendCell(line []byte, column list.Column, text []byte) []byte {
	switch column.Type {
	case list.Number:
		if fitsSpreadsheet(text) {
			return append(append(openValue(line, numberStyle(column, text)), text...), "</v></c>"...)
		}
	case list.Boolean:
		if value, ok := list.ParseBoolean(text); ok && value {
			return append(line, `" t="b"><v>1</v></c>`...)
		} else if ok {
			return append(line, `" t="b"><v>0</v></c>`...)
		}
	case list.Date, list.Instant:
		if day, style := serialDay(text); day >= firstSoundDay && day < dayAfterLast {
			return append(strconv.AppendFloat(openValue(line, style), day, 'f', -1, 64), "</v></c>"...)
		}
	default:
	}
	if startsLikeFormula(text) {
		return appendText(line, quotedStyle, text)
	}
	if len(text) > longestTextFormat {
		return appendText(line, generalStyle, text)
	}
	return appendText(line, textStyle, text)
}

func openValue(line []byte, s style) []byte {
	return append(append(append(line, `" s="`...), s...), `"><v>`...)
}

// fitsSpreadsheet reports whether text is a number that a spreadsheet holds without losing digits.
func fitsSpreadsheet(text []byte) bool {
	if !list.IsNumber(text) {
		return false
	}
	unsigned := bytes.TrimPrefix(text, []byte("-"))
	if len(unsigned) <= keptDigits && !bytes.ContainsAny(text, "eE") {
		return true
	}
	if !bytes.ContainsAny(text, ".eE") {
		return false
	}
	// A measurement such as 0.30000000000000004 was a float all along, and comes back the same from one.
	number, err := strconv.ParseFloat(string(text), 64)
	size := math.Abs(number)
	inRange := size == 0 || (size > 1e-307 && size < 1e308)
	return err == nil && inRange && bytes.Equal(significant(text), significant(strconv.AppendFloat(nil, number, 'e', -1, 64)))
}

func significant(number []byte) []byte {
	if at := bytes.IndexAny(number, "eE"); at >= 0 {
		number = number[:at]
	}
	return bytes.Trim(bytes.ReplaceAll(number, []byte("."), nil), "-0")
}

func numberStyle(column list.Column, text []byte) style {
	switch {
	case column.Percent:
		return percentStyle
	case column.Currency != "":
		return moneyStyle
	case bytes.ContainsAny(text, ".eE"):
		return generalStyle
	default:
		return wholeStyle // The general style shows twelve digits as 1.2E+11.
	}
}

// serialDay returns 0 for text that is no date. A sheet has no time zones, so an instant becomes this computer's time.
func serialDay(text []byte) (float64, style) {
	if day, ok := list.ParseDate(text, time.UTC); ok {
		return float64(day.UnixMilli()/millisPerDay + unixEpochDay), dateStyle
	}
	instant, ok := list.ParseInstant(text, time.Local)
	if !ok {
		return 0, textStyle
	}
	_, offset := instant.Local().Zone()
	return float64(instant.UnixMilli()+int64(offset)*1000)/millisPerDay + unixEpochDay, instantStyle
}

func appendText(line []byte, s style, text []byte) []byte {
	line = append(append(append(line, `" s="`...), s...), `" t="inlineStr"><is><t`...)
	if text[0] <= ' ' || text[len(text)-1] <= ' ' || bytes.IndexByte(text, '\n') >= 0 {
		line = append(line, ` xml:space="preserve"`...)
	}
	return append(appendEscaped(append(line, '>'), text), "</t></is></c>"...)
}

// appendEscaped spells what XML cannot hold as _x001B_, and so also the underscore of text that looks like that.
func appendEscaped(line, text []byte) []byte {
	for len(text) > 0 {
		r, size := rune(text[0]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text)
		}
		switch {
		case r == '<' || r == '>' || r == '&' || r == '"' || r == '\r':
			line = append(strconv.AppendInt(append(line, "&#"...), int64(r), 10), ';')
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF, r == '_' && looksEscaped(text):
			line = fmt.Appendf(line, "_x%04X_", r)
		default:
			line = utf8.AppendRune(line, r)
		}
		text = text[size:]
	}
	return line
}

func looksEscaped(text []byte) bool {
	if len(text) < len("_x0000_") || text[1] != 'x' {
		return false
	}
	_, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	return err == nil
}
