package file

import (
	"bytes"
	"cmp"

	"satchel/internal/list"
)

// longestSpelling is far above any number or date that needs respelling.
const longestSpelling = 64

// evidence is what the values of one column have shown so far.
type evidence struct {
	id string
	// fits holds the readings that every value allows, and changes those that respell some value.
	fits, changes readingSet
	// example is a value that is respelled, and disputed one that rival readings disagree on.
	example, disputed string
	// misfit is the value that ruled out the last reading.
	misfit    string
	shortYear bool
	// width is the length that all values share, or -1 once one looks unlike a grouped code.
	width int
}

func (e *evidence) observe(cells *list.Cells) {
	var buffers [len(readings)][2 * longestSpelling]byte
	var results [len(readings)][]byte
	for i := 0; i < cells.Len() && e.fits != 0; i++ {
		cell := cells.At(i)
		switch {
		case len(cell) == 0:
			continue
		case e.fits&dateReadings == 0 && cell[0] != '0' && digitRun(cell) == len(cell):
			e.width = -1
			continue
		case e.fits == 1<<pointReading && list.IsNumber(cell):
			e.width = -1
			continue
		case e.fits&numberReadings == 0 && isStandardDate(cell):
			continue
		}
		for r, read := range readings {
			if !e.fits.has(r) {
				continue
			}
			var fits bool
			if results[r], fits = read(buffers[r][:0], cell); !fits {
				e.fits &^= 1 << r
			} else if !e.changes.has(r) && !bytes.Equal(results[r], cell) {
				e.changes, e.example = e.changes|1<<r, string(cell)
			}
		}
		e.note(cell, &results)
	}
}

func (e *evidence) note(cell []byte, results *[len(readings)][]byte) {
	if e.fits == 0 {
		e.misfit = string(cell[:min(len(cell), longestSpelling)])
		return
	}
	for r := 0; r < len(readings) && e.disputed == ""; r += 2 {
		if e.fits.has(r) && e.fits.has(r+1) && !bytes.Equal(results[r], results[r+1]) {
			e.disputed = string(cell)
		}
	}
	e.shortYear = e.shortYear || e.fits&dateReadings != 0 && hasShortYear(cell)
	const shortestCode = len("123 456 789")
	isGrouped := len(cell) >= shortestCode && (cell[len(cell)-4] == ' ' || cell[len(cell)-4] == '.')
	switch {
	case isLedgerNegative(cell) && !bytes.ContainsAny(cell, ".,"): // alone, (1) and (212) are labels
		e.width = cmp.Or(e.width, len(cell))
	case isGrouped && (e.width == 0 || e.width == len(cell)):
		e.width = len(cell)
	default:
		e.width = -1
	}
}

// mayChange reports whether the column would be respelled under some reading that is still open.
func (e *evidence) mayChange() bool { return e.fits&e.changes != 0 }

// isCode reports values such as telephone numbers, which are grouped like numbers but all equally long.
func (e *evidence) isCode() bool { return e.width > 0 && e.fits&numberReadings != 0 }

// isDisputed reports whether the column alone cannot choose between two readings.
func (e *evidence) isDisputed() bool {
	return e.disputed != "" && (e.fits == numberReadings || e.fits == dateReadings)
}
