package cli

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"satchel/internal/export"
)

// printableWriter passes on text with its lines and tabs, and spells out whatever else a terminal would obey.
type printableWriter struct {
	out io.Writer
	// held is the start of a character, or of a line's end, that the next write completes.
	held []byte
}

func (w *printableWriter) Write(text []byte) (int, error) {
	w.held = append(w.held, text...)
	end := len(bytes.TrimSuffix(w.held, []byte("\r")))
	for start := max(0, end-utf8.UTFMax); start < end; start++ {
		if !utf8.FullRune(w.held[start:]) {
			end = start
		}
	}
	return len(text), w.flush(end)
}

func (w *printableWriter) flush(end int) error {
	lines := strings.Split(strings.ReplaceAll(string(w.held[:end]), "\r\n", "\n"), "\n")
	w.held = w.held[end:]
	for i, line := range lines {
		cells := strings.Split(line, "\t")
		for j, cell := range cells {
			cells[j] = export.Printable(cell)
		}
		lines[i] = strings.Join(cells, "\t")
	}
	_, err := io.WriteString(w.out, strings.Join(lines, "\n"))
	return err
}
