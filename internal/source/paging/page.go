package paging

import (
	"context"
	"errors"
	"net/http"

	"github.com/zeebo/xxh3"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source/jsonrows"
)

var errRepeated = errors.New("the server sent the same page again")

func (p *pass) readPage(ctx context.Context, response *fetch.Response, current *page) (err error) {
	if response.Status == http.StatusNoContent && (p.Linked || p.Counted) {
		current.last = &list.Batch{}
		return nil
	}
	count := func(batch *list.Batch) error {
		isFirst := current.rows == 0 && batch.Rows > 0
		if isFirst {
			if current.fingerprint = fingerprint(batch); current.fingerprint == p.Before {
				return errRepeated
			}
		}
		current.rows += batch.Rows
		current.tail = p.tailOf(current.tail, batch)
		if isFirst {
			current.again = p.dropOverlap(batch)
		}
		return nil
	}
	var envelope jsonrows.Envelope
	current.last, err = p.reader.Read(response.Body, p.Format.isRows, &envelope, func(batch *list.Batch) error {
		if err := count(batch); err != nil || batch.Rows == 0 {
			return err
		}
		response.Commit()
		return p.send(ctx, batch, max(p.Total, p.Format.hints(response.Header, &envelope).Total))
	})
	if err != nil {
		return p.jsonFault(response, err)
	}
	current.Hints = p.Format.hints(response.Header, &envelope)
	if err := p.checkEnvelope(current, &envelope); err != nil {
		return err
	}
	return count(current.last)
}

// jsonFault words what package jsonrows found wrong with a page. Any other error stays as it is.
func (s *Source) jsonFault(response *fetch.Response, err error) error {
	if errors.Is(err, jsonrows.ErrTruncated) {
		return response.EndedEarly(Unreadable(s.Client, err))
	}
	if _, malformed := errors.AsType[jsonrows.FormatError](err); malformed {
		return Unreadable(s.Client, err)
	}
	return err
}

func (p *pass) checkEnvelope(current *page, envelope *jsonrows.Envelope) error {
	if current.Failed {
		return ReportedError(p.Client)
	}
	// Some servers write an empty page as null. On a first page, that could as well be a failure.
	value, present := envelope.Fields[p.Format.RowsAt[0]]
	if envelope.HasRows || present && value == "" && (p.Linked || p.Counted) {
		return nil
	}
	return list.Problemf(list.Unreadable,
		"%s answered, but the rows were not where they should be. Check the address in your browser; if the list has changed, add it again.",
		p.Client.Host())
}

// Unreadable words an error of package jsonrows.
func Unreadable(client *fetch.Client, err error) error {
	return list.Problemf(list.Unreadable,
		"Satchel cannot read what %s sent: %v. Check the address, or tell whoever runs that server.", client.Host(), err).Because(err)
}

// ReportedError is the problem of a page whose Hints say Failed.
func ReportedError(client *fetch.Client) error {
	return list.Problemf(list.ServerError,
		"%s reported an error in its answer. Open the address in your browser to see it.", client.Host())
}

func fingerprint(batch *list.Batch) uint64 {
	hash := xxh3.New()
	for i := range batch.Cells {
		_, _ = hash.Write(batch.Cells[i].Data)
	}
	return hash.Sum64()
}
