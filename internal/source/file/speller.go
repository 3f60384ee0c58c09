package file

import (
	"bufio"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strings"

	"satchel/internal/list"
	"satchel/internal/source"
)

// convention is a choice between two rival readings.
type convention struct {
	option, label string
	rivals        readingSet
	// alternatives starts with the two readings, in order.
	alternatives      []source.Alternative
	question, subject string
}

const asWritten = "text"

var conventions = []convention{
	{
		source.OptionDecimal, "Decimal mark", numberReadings,
		alternatives("point", "Point (1,234.5)", "comma", "Comma (1.234,5)", asWritten, "Leave as written"),
		"Does “%s” in “%s” have a decimal point or a decimal comma?", "numbers",
	},
	{
		source.OptionDates, "Dates", dateReadings,
		alternatives("dmy", "Day first (31/12/2026)", "mdy", "Month first (12/31/2026)", asWritten, "Leave as written"),
		"Does “%s” in “%s” start with the day or the month?", "dates",
	},
}

// speller gives numbers and dates their standard spelling, in columns where every
// value fits. Batches flow through until a column may need that. From then on
// they are held, until a value rules it out or the file ends.
type speller struct {
	pass    *pass
	allowed readingSet
	// pointIsUsual says that 1.234 is a decimal unless the file shows otherwise.
	pointIsUsual bool
	columns      []*evidence
	byID         map[string]*evidence
	chosen       map[string]reading
	held         spool
	holder       *gob.Encoder
}

func newSpeller(p *pass, pointIsUsual bool) *speller {
	allowed := numberReadings | dateReadings
	for _, c := range conventions {
		if given := slices.IndexFunc(c.alternatives, func(a source.Alternative) bool { return a.Value == p.options[c.option] }); given >= 0 {
			allowed &^= c.rivals &^ (1 << (c.first() + given))
		}
	}
	return &speller{pass: p, allowed: allowed, pointIsUsual: pointIsUsual, byID: map[string]*evidence{}, chosen: map[string]reading{}}
}

func (c convention) first() int { return bits.TrailingZeros8(uint8(c.rivals)) }

func (s *speller) add(batch *list.Batch) error {
	if err := s.pass.interrupted(); err != nil {
		return err
	}
	for i, column := range batch.Columns {
		if s.byID[column.ID] == nil {
			s.byID[column.ID] = &evidence{id: column.ID, fits: s.allowed}
			s.columns = append(s.columns, s.byID[column.ID])
		}
		s.byID[column.ID].fits &= s.allowed
		s.byID[column.ID].observe(&batch.Cells[i])
	}
	if !slices.ContainsFunc(s.columns, (*evidence).mayChange) {
		if err := s.release(); err != nil {
			return err
		}
		return s.pass.emit(batch)
	}
	if s.holder == nil {
		s.holder = gob.NewEncoder(&s.held)
	}
	return s.holder.Encode(batch)
}

func (s *speller) finish() error {
	for _, c := range conventions {
		s.settle(c)
	}
	for _, e := range s.columns {
		if e.fits == 0 && e.example != "" && e.disputed == "" {
			s.pass.notice("“%s” is left as written, since “%s” is not spelled like “%s”.", e.id, strings.ToValidUTF8(e.misfit, ""), e.example)
		}
	}
	return s.release()
}

// shown returns the reading that the file's unambiguous columns agree on, or none.
func (s *speller) shown(c convention) (shown readingSet) {
	for _, e := range s.columns {
		if fits := e.fits & c.rivals; fits != c.rivals && !e.isCode() {
			shown |= fits
		}
	}
	if shown == c.rivals {
		return 0
	}
	return shown
}

func (s *speller) settle(c convention) {
	given, shown := s.pass.options[c.option], s.shown(c)
	guess := source.Guess{Option: c.option, Label: c.label, Value: given, Alternatives: c.alternatives}
	var respelled []string
	for _, e := range s.columns {
		fits := e.fits & c.rivals
		if fits&e.changes == 0 || e.isCode() {
			continue
		}
		if e.isDisputed() {
			if fits = shown; fits == 0 && s.pointIsUsual && !e.changes.has(pointReading) && c.rivals == numberReadings {
				fits = 1 << pointReading
			}
		}
		if fits == 0 || e.shortYear && given == "" {
			question := fmt.Sprintf(c.question, cmp.Or(e.disputed, e.example), e.id)
			if e.shortYear {
				question += fmt.Sprintf(" Once you choose, years below %d are read as 20xx and the others as 19xx.", centuryTurn)
			}
			guess.Question = cmp.Or(guess.Question, question)
			s.pass.notice("The %s in “%s”, such as “%s”, can be read in more than one way, so they are left as written. Choose how to read them with the option “%s”.",
				c.subject, e.id, cmp.Or(e.disputed, e.example), c.label)
			continue
		}
		r := bits.TrailingZeros8(uint8(fits))
		guess.Value = cmp.Or(guess.Value, c.alternatives[r-c.first()].Value)
		if e.changes.has(r) {
			s.chosen[e.id] = readings[r]
			standard, _ := readings[r](nil, []byte(e.example))
			respelled = append(respelled, fmt.Sprintf("“%s” (%s as %s)", e.id, e.example, standard))
		}
	}
	if len(respelled) > 0 {
		s.pass.notice("The %s were respelled in %s.", c.subject, strings.Join(respelled, ", "))
	}
	if guess.Question != "" {
		guess.Value = asWritten
	}
	if guess.Value != "" {
		s.pass.guesses = append(s.pass.guesses, guess)
	}
}

func (s *speller) release() error {
	if s.holder == nil {
		return nil
	}
	defer s.held.discard()
	s.holder = nil
	for held := gob.NewDecoder(bufio.NewReader(s.held.contents())); ; {
		var stored list.Batch
		if err := held.Decode(&stored); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return spoolProblem(err)
		}
		batch := &list.Batch{}
		for i, column := range stored.Columns {
			position := batch.AddColumn(column)
			batch.Cells[position] = respell(stored.Cells[i], s.chosen[column.ID])
		}
		batch.Rows = stored.Rows
		if err := s.pass.emit(batch); err != nil {
			return err
		}
	}
}

func respell(cells list.Cells, read reading) list.Cells {
	if read == nil {
		return cells
	}
	respelled := list.Cells{Data: make([]byte, 0, len(cells.Data)), Ends: make([]uint32, 0, cells.Len())}
	for i := range cells.Len() {
		if cell := cells.At(i); len(cell) > 0 {
			respelled.Data, _ = read(respelled.Data, cell) // all were seen to fit
		}
		respelled.End()
	}
	return respelled
}
