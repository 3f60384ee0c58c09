// Package paging is the loop that reads a JSON list page by page, for every protocol that has pages.
package paging

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/zeebo/xxh3"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
)

// Format is what sets one protocol's pages apart.
type Format struct {
	Dialect jsonrows.Dialect
	// RowsAt holds the paths at which a page may have its rows.
	RowsAt []string
	// Refine corrects the hints that ReadHints found. It may be nil.
	Refine func(*Hints, *jsonrows.Envelope)
	// Skip names the offset parameter that every server of the protocol takes, if there is one.
	Skip string
}

func (f Format) isRows(path string) bool { return slices.Contains(f.RowsAt, path) }

func (f Format) hints(header http.Header, envelope *jsonrows.Envelope) Hints {
	hints := ReadHints(header, envelope, f.RowsAt[0])
	if f.Refine != nil {
		f.Refine(&hints, envelope)
	}
	return hints
}

// Source reads the list at its client's address.
type Source struct {
	Client *fetch.Client
	Format Format
	// Key holds the IDs of the key columns, by which links may page.
	Key []string
}

// position is where a read stands between two pages. As JSON it is the cursor.
type position struct {
	// Page is the path and query of the next page, so that a cursor outlives a change of origin.
	Page     string `json:"page"`
	Received int    `json:"received"`
	Total    int    `json:"total,omitempty"`
	MayShift bool   `json:"mayShift,omitempty"`
	// Linked is set once the server has given a link, after which a page without one is the last.
	Linked bool `json:"linked,omitempty"`
	// Counted is set when Page was worked out by counting, which the server may ignore.
	Counted bool `json:"counted,omitempty"`
	// Before is the fingerprint of the page before a counted one.
	Before uint64 `json:"before,omitempty"`
}

// pass is one call of Read.
type pass struct {
	*Source
	position
	emit       source.Emit
	reader     *jsonrows.Reader
	visited    map[string]bool
	emptyPages int

	marks []mark
	// unmarked is set once a page has gone without a mark, as those before a cursor have.
	unmarked   bool
	rowsBefore int
	maxAge     time.Duration
}

// page is one response, with its last batch not yet emitted.
type page struct {
	Hints
	asked, answered *url.URL
	header          http.Header
	last            *list.Batch
	rows            int
	fingerprint     uint64
}

// pageRefusals are the statuses with which servers turn down a place in a list.
var pageRefusals = []int{http.StatusBadRequest, http.StatusNotFound, http.StatusGone}

// Read implements source.Source.
func (s *Source) Read(ctx context.Context, cursor string, emit source.Emit) (source.End, error) {
	p := &pass{Source: s, emit: emit, reader: jsonrows.NewReader(s.Format.Dialect), visited: map[string]bool{}, unmarked: cursor != ""}
	address, err := p.start(cursor)
	for resuming := cursor != ""; err == nil && address != nil; resuming = false {
		address, err = p.step(ctx, address)
		switch refused := slices.Contains(pageRefusals, fetch.StatusOf(err)); {
		case refused && resuming:
			err = source.ErrStartOver
		case refused && p.Counted:
			err = p.incomplete("%s refused the next page without saying that the list had ended. Use an address that returns the whole list.")
		}
	}
	if err != nil {
		return source.End{}, err
	}
	return source.End{Total: p.Total, MayShift: p.MayShift, Validator: p.validator(), MaxAge: p.maxAge}, nil
}

func (p *pass) start(cursor string) (*url.URL, error) {
	if cursor == "" {
		return p.Client.Address(), nil
	}
	if json.Unmarshal([]byte(cursor), &p.position) != nil {
		return nil, source.ErrStartOver
	}
	saved, err := p.pageAddress(p.Page)
	if err != nil {
		return nil, source.ErrStartOver
	}
	return saved, nil
}

// pageAddress puts a saved path and query on the list's origin.
func (s *Source) pageAddress(page string) (*url.URL, error) {
	saved, err := url.ParseRequestURI(page)
	if err != nil {
		return nil, err
	}
	home := s.Client.Address()
	saved.Scheme, saved.Host = home.Scheme, home.Host
	return saved, nil
}

// step reads and emits one page. It returns the address of the next, or nil at the end of the list.
func (p *pass) step(ctx context.Context, address *url.URL) (*url.URL, error) {
	p.visited[address.RequestURI()] = true
	var current *page
	err := p.Client.Do(ctx, fetch.Request{URL: address, Header: source.AcceptJSON()}, func(response *fetch.Response) (err error) {
		current = &page{asked: address, answered: response.URL, header: response.Header}
		return p.readPage(ctx, response, current)
	})
	if errors.Is(err, errRepeated) {
		p.remember(current)
		return nil, p.afterRepeat(address)
	}
	if err != nil {
		return nil, err
	}
	p.remember(current)
	p.Received += current.rows
	if current.Total > current.rows {
		p.Total = current.Total
	}
	// The rows of this page are good even if there is no way to the next.
	next, stop := p.follow(current)
	if next == nil && current.Total == p.Received {
		p.Total = current.Total
	}
	if next != nil {
		p.Page = next.RequestURI()
		cursor, err := json.Marshal(p.position)
		if err != nil {
			return nil, list.AsProblem(err)
		}
		current.last.Cursor = string(cursor)
	}
	if current.rows > 0 {
		if err := p.send(ctx, current.last, p.Total); err != nil {
			return nil, err
		}
	}
	return next, stop
}

func (p *pass) send(ctx context.Context, batch *list.Batch, expected int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	batch.Expected = expected
	return p.emit(batch)
}

var errRepeated = errors.New("the server sent the same page again")

func (p *pass) readPage(ctx context.Context, response *fetch.Response, current *page) (err error) {
	if response.Status == http.StatusNoContent && (p.Linked || p.Counted) {
		current.last = &list.Batch{}
		return nil
	}
	count := func(batch *list.Batch) error {
		if current.rows == 0 && batch.Rows > 0 {
			if current.fingerprint = fingerprint(batch); p.Counted && current.fingerprint == p.Before {
				return errRepeated
			}
		}
		current.rows += batch.Rows
		return nil
	}
	var envelope jsonrows.Envelope
	current.last, err = p.reader.Read(response.Body, p.Format.isRows, &envelope, func(batch *list.Batch) error {
		if err := count(batch); err != nil {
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
