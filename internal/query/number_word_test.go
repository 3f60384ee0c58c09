package query

import (
	"regexp"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"satchel/internal/proptest"
)

func TestShortNumbersAgreeWithStrconv(t *testing.T) {
	short := regexp.MustCompile(`^\d+(?:\.(\d*))?$`)
	letters := rapid.SampledFrom([]byte("0123456789012345678901234567890123456789.....-e/: \x00\x1E\xB5\xFF"))
	proptest.Check(t, 10_000, func(t *rapid.T) {
		data, length := rapid.SliceOfN(letters, 10, 10).Draw(t, "data"), rapid.IntRange(0, 10).Draw(t, "length")
		text := string(data[:length])
		number, decimals, fits := numberInWord(word(data, 0), uint(length))
		parts := short.FindStringSubmatch(text)
		if fits != (parts != nil && length <= 8) {
			t.Fatalf("%q fits: %v", text, fits)
		}
		if want, _ := strconv.ParseFloat(text, 64); fits && (number != want || decimals != len(parts[1])) {
			t.Fatalf("%q is read as %v with %d decimals", text, number, decimals)
		}
	})
}
