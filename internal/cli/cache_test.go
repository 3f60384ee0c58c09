package cli

import (
	"slices"
	"strings"
	"testing"
)

func TestABodyCannotCommandTheTerminal(t *testing.T) {
	body := []byte("größe\t€\r\n\x1b[2J\u009b\rover\xe2")
	for size := 1; size <= len(body); size++ {
		var shown strings.Builder
		w := &printableWriter{out: &shown}
		for piece := range slices.Chunk(body, size) {
			_, _ = w.Write(piece)
		}
		if err := w.flush(len(w.held)); err != nil || shown.String() != "größe\t€\n\\x1b[2J\\u009b\\rover\uFFFD" {
			t.Fatalf("in pieces of %d: %q, %v", size, &shown, err)
		}
	}
}
