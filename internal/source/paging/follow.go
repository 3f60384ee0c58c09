package paging

import (
	"cmp"
	"context"
	"net/url"

	"github.com/dustin/go-humanize"

	"satchel/internal/list"
)

// MaxEmptyPages ends a server that links from one empty page to the next for ever.
const MaxEmptyPages = 1000

// follow returns the address of the page after this one, or nil and no error if this provably was the last.
func (p *pass) follow(ctx context.Context, current *page) (*url.URL, error) {
	plan := p.plan()
	isFirst := !p.Linked && !p.Counted
	p.Before, p.Overlap = 0, nil
	switch {
	case plan.Kind == None:
		return nil, p.checkTotal()
	case isFirst && current.Previous != "" && !p.leadsToItself(current, current.Previous):
		return nil, p.incomplete("This address starts in the middle of the list at %s. Add the address of its first page.")
	case current.Next != "":
		return p.followLink(current)
	// A total no larger than the page may be the count of the page.
	case current.Total > current.rows && p.Received >= current.Total, p.Counted && current.rows == 0 && current.More == "":
		return nil, p.checkTotal()
	case plan.Kind == ByCursor && current.Cursor != "" && !current.saysLast():
		current.Next = WithParameter(current.asked, plan.Param, current.Cursor).String()
		p.Before = current.fingerprint
		return p.followLink(current)
	}
	more := current.More
	if !p.Linked && !current.Last && current.rows > 0 {
		more = cmp.Or(more, current.Perhaps)
	}
	short := p.Received < p.Total
	if current.rows > 0 && !p.Linked && (short || more != "" || !current.Last) {
		counter := plan.in(current.asked)
		if counter.Kind == ByPage && current.More == "" && !short && current.Pages > 0 && numberIn(current.asked, counter.Param, 1) >= current.Pages {
			return nil, nil
		}
		if next := p.count(current, counter); next != nil {
			if p.visited[next.RequestURI()] {
				return nil, Circle(p.Client)
			}
			p.Counted, p.Before, p.Promised = true, current.fingerprint, current.More != "" || counter.Kind == ByPage && current.Pages > numberIn(current.asked, counter.Param, 1)
			p.Longest, p.Latest = max(p.Longest, current.rows), current.rows
			p.MayShift = p.MayShift || counter.Kind != ByKey
			return next, nil
		}
		if plan.Kind == ByKey {
			more = "its last row has no " + plan.Path
		}
		if plan.Kind == Auto && (short || more != "") {
			if found, err := p.discover(ctx, current); found {
				return p.follow(ctx, current)
			} else if err != nil {
				return nil, err
			}
		}
	}
	if more != "" {
		return nil, p.incomplete("%s has more rows, but pages them in a way that Satchel cannot follow (%s). "+
			"Say how it pages when you add the list, or use an address that returns all of it.", more)
	}
	return nil, p.checkTotal()
}

func (p *pass) plan() Plan { return cmp.Or(p.Found, p.Format.Plan) }

func (h Hints) saysLast() bool { return h.Last && h.More == "" }

// discover finds the plan of a list that has outgrown its first page.
func (p *pass) discover(ctx context.Context, current *page) (bool, error) {
	search := search{Format: p.Format, client: p.Client, key: p.Key}
	plan, first, err := search.run(ctx, current.asked, nil)
	if plan.Kind == "" {
		return false, err
	}
	p.Found, current.asked = plan, first
	return true, nil
}

func (p *pass) resolve(current *page, link string) (*url.URL, error) {
	base := current.answered
	// A base on another site is ignored: the link may well be good without it.
	if stated, err := p.Client.Resolve(base, current.Base); current.Base != "" && err == nil {
		base = stated
	}
	return p.Client.Resolve(base, link)
}

func (p *pass) leadsToItself(current *page, link string) bool {
	target, err := p.resolve(current, link)
	return err == nil && (target.RequestURI() == current.asked.RequestURI() || target.RequestURI() == current.answered.RequestURI())
}

func (p *pass) followLink(current *page) (*url.URL, error) {
	next, err := p.resolve(current, current.Next)
	if err != nil {
		return nil, err
	}
	if current.rows > 0 {
		p.emptyPages = 0
	} else if p.emptyPages++; p.leadsToItself(current, current.Next) || current.Last || p.Total > 0 && p.Received >= p.Total {
		return nil, nil
	}
	if p.visited[next.RequestURI()] || p.emptyPages > MaxEmptyPages {
		return nil, Circle(p.Client)
	}
	p.Linked, p.Counted = true, false
	if last := current.last; len(p.Key) != 1 || last.Rows == 0 ||
		!pagesByKey(next, p.Key[0], last.Key(last.Rows-1, p.Key), p.Received) {
		p.MayShift = true
	}
	return next, nil
}

// count works out the next page from this one's place. An offset moves by the
// rows received, since a server may send fewer than asked.
func (p *pass) count(current *page, plan Plan) *url.URL {
	address := current.asked
	switch plan.Kind {
	case ByOffset:
		p.Overlap = p.overlapAfter(current)
		return withNumber(address, plan.Param, numberIn(address, plan.Param, 0)+current.rows-len(p.Overlap))
	case ByPage:
		return withNumber(address, plan.Param, numberIn(address, plan.Param, 1)+1)
	case ByKey:
		if last := current.last; last.Rows > 0 && len(last.Cell(last.Rows-1, plan.Path)) > 0 {
			return WithParameter(address, plan.Param, string(last.Cell(last.Rows-1, plan.Path)))
		}
	}
	return nil
}

// afterRepeat judges a page that equals the one before. Servers answer a place past the
// end with the last page. Unless that is numbered or short, the place may as well have been ignored.
func (p *pass) afterRepeat(address *url.URL) (*url.URL, error) {
	plan := p.plan().in(address)
	if overlap := len(p.Overlap); overlap > 0 {
		// Some servers round an offset down to the start of a page.
		p.Overlap, p.Abutting = nil, true
		return withNumber(address, plan.Param, numberIn(address, plan.Param, 0)+overlap), nil
	}
	if isEnd := plan.Kind == ByPage || plan.Kind == ByOffset && p.Latest < p.Longest; !isEnd || p.Promised {
		return nil, p.incomplete("%s sends the same rows whichever page is asked for, so there may be more. Use an address that returns the whole list.")
	}
	return nil, p.checkTotal()
}

// checkTotal compares the rows received with the stated total. After several
// pages the list may have changed meanwhile, so End.Total leaves that to the engine.
func (p *pass) checkTotal() error {
	if p.Received >= p.Total || p.Linked {
		return nil
	}
	return p.incomplete("%s says that the list has %s rows, but sent %s and no link to the rest. Use an address that returns the whole list.",
		humanize.Comma(int64(p.Total)), humanize.Comma(int64(p.Received)))
}

// incomplete makes a Problem from a format whose first verb is the host.
func (p *pass) incomplete(format string, args ...any) error {
	return list.Problemf(list.Incomplete, format, append([]any{p.Client.Host()}, args...)...)
}
