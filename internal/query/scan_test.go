package query

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"satchel/internal/proptest"
)

func TestFastScanAgreesWithFoldingFirst(t *testing.T) {
	letters := rapid.SampledFrom([]byte("aAbB \n@`{[1\x11\x00"))
	proptest.Check(t, 3000, func(t *rapid.T) {
		text := rapid.SliceOfN(letters, rapid.SampledFrom([]int{0, 40}).Draw(t, "least"), 80).Draw(t, "text")
		term := appendFolded(nil, rapid.SliceOfN(letters, 1, 4).Draw(t, "term"))
		if got, want := indexFolding(text, term), bytes.Index(appendFolded(nil, text), term); got != want {
			t.Fatalf("%q is found in %q at %d, want %d", term, text, got, want)
		}
	})
}
