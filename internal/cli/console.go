package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"
	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"satchel/internal/export"
	"satchel/internal/list"
)

const usualWidth = 80

// console is all that commands print through, so that no text from a list can command the terminal.
type console struct {
	out, err *os.File

	mu sync.Mutex
	// transient is the width of the line that will be overwritten.
	transient int
}

func newConsole(out, err *os.File) *console { return &console{out: out, err: err} }

// resultf prints a line on stdout.
func (c *console) resultf(format string, args ...any) error {
	_, err := fmt.Fprintln(c.out, export.Printable(fmt.Sprintf(format, args...)))
	return err
}

func (c *console) resultLines(lines []string) error {
	for _, line := range lines {
		if err := c.resultf("%s", line); err != nil {
			return err
		}
	}
	return nil
}

func (c *console) resultTable(columns []list.Column, rows [][]string) error {
	table, err := export.NewWriter(c.out, columns, export.Options{Format: export.Table})
	if err != nil {
		return err
	}
	for _, row := range rows {
		cells := make([][]byte, len(row))
		for i, text := range row {
			cells[i] = []byte(text)
		}
		if err := table.Write(cells); err != nil {
			return err
		}
	}
	return table.Close()
}

func (c *console) resultJSON(value any) error {
	var document strings.Builder
	encoder := json.NewEncoder(&document)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := c.out.Write(export.PrintableJSON([]byte(document.String())))
	return err
}

// notef prints a line on stderr.
func (c *console) notef(format string, args ...any) {
	c.showTransient("")
	fmt.Fprintln(c.err, export.Printable(fmt.Sprintf(format, args...)))
}

// showTransient replaces the last line on stderr; "" removes it. It uses no escapes, which old Windows consoles would print.
func (c *console) showTransient(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	width := uniseg.StringWidth(line)
	if width == 0 && c.transient == 0 {
		return
	}
	fmt.Fprint(c.err, "\r", line, strings.Repeat(" ", max(0, c.transient-width)), "\r")
	c.transient = width
}

// terminalWidth returns 0 if file is not a terminal.
func terminalWidth(file *os.File) int {
	if !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

func comma(count int) string { return humanize.Comma(int64(count)) }
