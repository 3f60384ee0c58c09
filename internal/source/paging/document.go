package paging

import (
	"io"

	"satchel/internal/list"
	"satchel/internal/source/jsonrows"
)

const errRowsMoved = jsonrows.FormatError("the rows are not where they were when the list was added")

// ReadDocument reads one page that did not come with headers. Batches and errors are as for jsonrows.Reader.Read.
func (f Format) ReadDocument(input io.Reader, emit func(*list.Batch) error) (last *list.Batch, _ Hints, err error) {
	var envelope jsonrows.Envelope
	last, err = jsonrows.NewReader(f.Dialect).Read(input, f.isRows, &envelope, emit)
	if err == nil && !envelope.HasRows {
		err = errRowsMoved
	}
	return last, f.hints(nil, &envelope), err
}
