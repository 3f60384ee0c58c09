package source

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

// OptionRows is the key in Definition.Options of the path to the rows inside a response, such as "data.items".
const OptionRows = "rows"

// Protocol is one way of reading lists.
type Protocol struct {
	// Kind is saved in definitions and never changes. Label is its name for people.
	Kind, Label string
	// Recognise returns ErrNotRecognised if the address is not of this kind. It may
	// leave the name, the key and the sample for the registry to find.
	Recognise func(ctx context.Context, probe *Probe, pasted list.Definition) (*Recognition, error)
	// Open sends no request.
	Open func(list.Definition, *fetch.Client) (Source, error)
}

// ErrNotRecognised passes an address on to the next protocol.
var ErrNotRecognised = errors.New("the address is not of this kind")

// Recognition is what was found at a pasted address.
type Recognition struct {
	// Definition is complete but for its ID.
	Definition list.Definition
	// Sample holds the first rows.
	Sample *list.Batch
}

// Probe lets the protocols look at an address in turn, at the cost of one request between them.
type Probe struct {
	Client  *fetch.Client
	answers map[string]*Answer
}

// Answer is the start of what an address returned.
type Answer struct {
	URL    *url.URL
	Header http.Header
	Start  []byte
	// Whole is set when Start is all of the body.
	Whole bool
}

const probeBytes = 1 << 20

// AcceptJSON is the header of a request that prefers JSON.
func AcceptJSON() http.Header { return http.Header{"Accept": {"application/json, */*;q=0.1"}} }

// Get returns the start of the answer from an address on the list's site.
func (p *Probe) Get(ctx context.Context, address *url.URL) (*Answer, error) {
	if answer, found := p.answers[address.String()]; found {
		return answer, nil
	}
	var answer *Answer
	err := p.Client.Do(ctx, fetch.Request{URL: address, Header: AcceptJSON()}, func(response *fetch.Response) error {
		start, err := io.ReadAll(io.LimitReader(response.Body, probeBytes))
		answer = &Answer{URL: response.URL, Header: response.Header, Start: start, Whole: len(start) < probeBytes}
		return err
	})
	if err != nil {
		return nil, err
	}
	if p.answers == nil {
		p.answers = map[string]*Answer{}
	}
	p.answers[address.String()] = answer
	return answer, nil
}
