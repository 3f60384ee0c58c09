package paging

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"net/url"
	"strings"

	"github.com/dustin/go-humanize"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
)

// maxStepsBack bounds the walk along "previous" links to a list's first page.
const maxStepsBack = 50

// Survey describes the JSON at the pasted address. Anything else is source.ErrNotRecognised.
func Survey(ctx context.Context, probe *source.Probe, pasted list.Definition) (*fetch.Answer, *jsonrows.Envelope, error) {
	answer, err := probe.Get(ctx, probe.Client.Address())
	if err != nil {
		return nil, nil, err
	}
	if len(bytes.TrimSpace(answer.Start)) == 0 {
		return nil, nil, Unreadable(probe.Client, jsonrows.FormatError("the answer is empty"))
	}
	envelope, err := jsonrows.Survey(answer.Start)
	switch {
	case errors.Is(err, jsonrows.ErrNotJSON):
		return nil, nil, source.ErrNotRecognised
	case !envelope.Usable(err, answer.Whole):
		return nil, nil, Unreadable(probe.Client, err)
	case pasted.Options[source.OptionRows] == "" && !envelope.Lines && ReadHints(answer.Header, envelope, "").Failed:
		return nil, nil, ReportedError(probe.Client)
	}
	return answer, envelope, nil
}

// Recognise completes the recognition of a list in this format. People paste
// whichever page they were looking at, so it moves the address to the first.
func (f Format) Recognise(ctx context.Context, probe *source.Probe, definition list.Definition) (*source.Recognition, error) {
	first, err := f.firstPage(ctx, probe)
	if err != nil {
		return nil, err
	}
	definition.URL = first.asked.String()
	found := &source.Recognition{Definition: definition}
	if f.Plan.Kind != "" {
		if err := f.settle(ctx, probe, first, found); err != nil {
			return nil, err
		}
	}
	if first.last.Rows > 0 {
		found.Sample = first.last
		found.Sample.Expected = first.Total
	}
	return found, nil
}

func (f Format) firstPage(ctx context.Context, probe *source.Probe) (*page, error) {
	current, err := f.look(ctx, probe, f.Plan.rewind(probe.Client.Address()))
	for steps := 0; err == nil && f.Plan.Kind != None && current.Previous != "" && steps < maxStepsBack; steps++ {
		earlier, err := probe.Client.Resolve(current.answered, cmp.Or(current.First, current.Previous))
		if err != nil {
			return nil, err
		}
		if earlier.RequestURI() == current.asked.RequestURI() {
			break
		}
		// The link may have been mended to another origin, and the saved one must stay as pasted.
		earlier.Scheme, earlier.Host = current.asked.Scheme, current.asked.Host
		if current, err = f.look(ctx, probe, earlier); err != nil {
			return nil, err
		}
	}
	if err != nil {
		return nil, err
	}
	// Pages may be numbered from 0. Other servers refuse that number or take it for 1.
	if plan := f.Plan.in(current.asked); plan.Kind == ByPage && numberIn(current.asked, plan.Param, 0) == 1 && current.First == "" {
		zeroth, err := f.look(ctx, probe, withNumber(current.asked, plan.Param, 0))
		if cause := list.CauseOf(err); ctx.Err() != nil || cause == list.Unreachable || cause == list.Throttled {
			return nil, err
		}
		if err == nil && zeroth.last.Rows > 0 && zeroth.last.Rows >= current.last.Rows && zeroth.fingerprint != current.fingerprint {
			return zeroth, nil
		}
	}
	return current, nil
}

// rewind takes the place in the list out of an address.
func (p Plan) rewind(address *url.URL) *url.URL {
	switch given, isGiven := findParameter(address, named(p.Param)); {
	case p.Kind == None:
		return address
	case p.Param == "":
	case p.Kind == ByPage:
		return withNumber(address, p.Param, min(1, numberIn(address, p.Param, 1)))
	case p.Kind == ByOffset && numberIn(address, p.Param, 0) > 1:
		return withNumber(address, p.Param, 0)
	case p.Kind == ByCursor && isGiven:
		return given.remove(address)
	}
	if token, found := findParameter(address, tokenParameter); found {
		address = token.remove(address)
	}
	// A startIndex of 1 is the top where rows count from 1.
	if offset, number, found := findNumber(address, offsetParameter); found && (number != 1 || !strings.HasPrefix(plain(offset.name), "start")) {
		address = offset.set(address, 0)
	}
	if page, number, found := findNumber(address, pageParameter); found && number > 1 {
		address = page.set(address, 1)
	}
	return address
}

// look reads the first rows and the hints from the start of a page.
func (f Format) look(ctx context.Context, probe *source.Probe, address *url.URL) (*page, error) {
	answer, err := probe.Get(ctx, address)
	if err != nil {
		return nil, err
	}
	var envelope jsonrows.Envelope
	var sample *list.Batch
	last, err := jsonrows.NewReader(f.Dialect).Read(bytes.NewReader(answer.Start), f.isRows, &envelope, func(batch *list.Batch) error {
		if sample == nil {
			sample = batch
		}
		return nil
	})
	if err != nil && (answer.Whole || !errors.Is(err, jsonrows.ErrTruncated)) {
		return nil, Unreadable(probe.Client, err)
	}
	if sample == nil {
		sample = last
	}
	return &page{
		Hints: f.hints(answer.Header, &envelope), asked: address, answered: answer.URL, header: answer.Header,
		last: sample, fingerprint: fingerprint(sample),
	}, nil
}

// settle finds how a list pages, saves what a read cannot see for itself, and explains it.
func (f Format) settle(ctx context.Context, probe *source.Probe, first *page, found *source.Recognition) error {
	plan, question := f.Plan.in(first.asked), ""
	isSaved := f.Plan.Kind != Auto
	switch {
	case f.Plan.Kind == Auto && first.Next != "":
		plan = Plan{Kind: ByNext, Path: f.Plan.Path}
		if ReadHints(first.header, &jsonrows.Envelope{}, "").Next == first.Next {
			plan.Kind = ByLink
		}
	case plan.Kind == Auto, plan.needsParam() && plan.Param == "", plan.Kind == ByKey && plan.Path == "":
		answer, err := probe.Get(ctx, first.asked)
		if err != nil {
			return err
		}
		search := search{Format: f, client: probe.Client, key: found.Definition.Key}
		discovered, address, err := search.run(ctx, first.asked, answer)
		switch {
		case discovered.Kind != "":
			plan, isSaved = discovered, true
			if given, isGiven := findParameter(address, named(plan.Param)); isGiven && plan.Kind == ByCursor {
				address = given.remove(address)
				if top, err := f.look(ctx, probe, address); err == nil {
					*first = *top
				} else {
					return err
				}
			}
			found.Definition.URL = address.String()
		case err != nil && (ctx.Err() != nil || plan.Kind != Auto):
			return err
		case plan.Kind != Auto:
			return list.Problemf(list.Invalid, "Satchel found no way to page this list by %s. Name the paging parameter, or choose another kind of paging.", labelOf(plan.Kind))
		case plan.Param != "" && !first.saysLast():
			return list.Problemf(list.Invalid, "The parameter %q did not lead to a second page. Check its name, or choose the kind of paging too.", plan.Param)
		case err != nil:
			question = probe.Client.Host() + " did not answer when asked for a second page. Does this list have pages?"
		case search.first.showsMore():
			question = probe.Client.Host() + " has more rows than it sent, and Satchel found no way to ask for them. How does it page?"
		}
	}
	if isSaved {
		options := map[string]string{}
		maps.Copy(options, found.Definition.Options)
		options[source.OptionPaging], options[source.OptionPageParam], options[source.OptionNextPath] = plan.Kind, plan.Param, plan.Path
		maps.DeleteFunc(options, func(_, value string) bool { return value == "" })
		found.Definition.Options = options
	}
	plan.explain(found, first, question)
	return nil
}

func (p Plan) explain(found *source.Recognition, first *page, question string) {
	if p.Kind == Auto {
		p.Kind = None
	}
	found.Summary = "paged by " + labelOf(p.Kind)
	if p.Kind == None {
		found.Summary = "read as one page"
	}
	found.Guesses = []source.Guess{{Option: source.OptionPaging, Label: "Paging", Value: p.Kind, Alternatives: kinds, Question: question}}
	if p.needsParam() || question != "" {
		found.Guesses = append(found.Guesses, source.Guess{Option: source.OptionPageParam, Label: "Paging parameter", Value: p.Param})
	}
	if label := map[string]string{ByNext: "Next link is in", ByCursor: "Cursor is in", ByKey: "Last key is in"}[p.Kind]; label != "" {
		found.Guesses = append(found.Guesses, source.Guess{Option: source.OptionNextPath, Label: label, Value: p.Path})
	}
	if first.Total > first.last.Rows {
		found.Summary += ", " + humanize.Comma(int64(first.Total)) + " rows in all"
	}
}
