package paging

import (
	"context"
	"net/url"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
)

// Unchanged implements source.Revalidator. It asks about every page, since one says nothing of the others.
func (s *Source) Unchanged(ctx context.Context, validator string) (bool, error) {
	marks := marksIn(validator)
	for turn := range marks {
		// The first page and then backwards from the last, since lists mostly change at their ends.
		number := (len(marks) - turn) % len(marks)
		same, err := s.pageUnchanged(ctx, marks[number], number == len(marks)-1)
		if err != nil && (ctx.Err() != nil || wouldFailRead(err, number == 0)) {
			return false, err
		}
		if err != nil || !same {
			return false, nil
		}
	}
	return len(marks) > 0, nil
}

// wouldFailRead tells a fault of the source from the refusal of a condition, or of
// an old link to a later page, which servers word with almost any status.
func wouldFailRead(err error, isFirst bool) bool {
	cause := list.CauseOf(err)
	return cause == list.Unreachable || cause == list.Throttled || isFirst && cause != list.Unreadable
}

func (s *Source) pageUnchanged(ctx context.Context, known mark, isLast bool) (bool, error) {
	address, err := s.pageAddress(known.Page)
	if err != nil {
		return false, list.Problemf(list.Unreadable, "A saved page address is damaged.").Because(err)
	}
	answer, err := s.Client.Peek(ctx, fetch.Request{URL: address, Header: known.Condition(source.AcceptJSON())}, 0)
	if err != nil || !known.ConfirmedBy(answer) || movedTo(known.Page, answer.URL.RequestURI()) != known.Moved {
		return false, err
	}
	// A validator may cover the rows alone, and so stay the same when a page is added after them.
	// Some servers repeat their paging headers with a 304. Where it matters, the others are asked in full.
	switch stated := headerDigest(answer.Header); {
	case stated != 0 && stated == known.Header, stated == 0 && (!isLast || known.Header == 0 && !known.Full):
		return true, nil
	default:
		return s.leadsOnAsBefore(ctx, address, known)
	}
}

// leadsOnAsBefore reads a page to compare what it says about the rest of the list.
func (s *Source) leadsOnAsBefore(ctx context.Context, address *url.URL, known mark) (same bool, err error) {
	err = s.Client.Do(ctx, fetch.Request{URL: address, Header: source.AcceptJSON()}, func(response *fetch.Response) error {
		var envelope jsonrows.Envelope
		_, err := jsonrows.NewReader(s.Format.Dialect).Read(response.Body, s.Format.isRows, &envelope, func(*list.Batch) error { return nil })
		same = err == nil && fetch.ValidatorOf(response.Header) == known.Validator && s.Format.hints(response.Header, &envelope).digest() == known.Hints
		return ParseFault(s.Client, response, err)
	})
	return same, err
}
