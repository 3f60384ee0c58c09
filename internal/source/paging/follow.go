package paging

import (
	"cmp"
	"net/url"
	"strconv"

	"github.com/dustin/go-humanize"

	"satchel/internal/list"
)

// maxEmptyPages ends a server that links from one empty page to the next for ever.
const maxEmptyPages = 1000

// follow returns the address of the page after this one, or nil and no error if this provably was the last.
func (p *pass) follow(current *page) (*url.URL, error) {
	isFirst := !p.Linked && !p.Counted
	if isFirst && current.Previous != "" && !p.leadsToItself(current, current.Previous) {
		return nil, p.incomplete("This address starts in the middle of the list at %s. Add the address of its first page.")
	}
	if current.Next != "" {
		return p.followLink(current)
	}
	// A total no larger than the page may be the count of the page.
	if reached := current.Total > current.rows && p.Received >= current.Total; reached || p.Counted && current.rows == 0 {
		return nil, p.checkTotal()
	}
	more := current.More
	if !p.Linked && !current.Last && current.rows > 0 {
		more = cmp.Or(more, current.Perhaps)
	}
	if short := p.Received < p.Total; current.rows > 0 && !p.Linked && (short || more != "" || !current.Last) {
		if next := p.count(current, short); next != nil {
			p.Counted, p.MayShift, p.Before = true, true, current.fingerprint
			return next, nil
		}
	}
	if more != "" {
		return nil, p.incomplete("%s has more rows, but pages them in a way that Satchel cannot follow (%s). "+
			"Use an address that returns the whole list.", more)
	}
	return nil, p.checkTotal()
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
	if p.visited[next.RequestURI()] || p.emptyPages > maxEmptyPages {
		return nil, p.incomplete("The pages at %s go round in a circle and never reach the end of the list. Tell whoever runs that server.")
	}
	p.Linked, p.Counted = true, false
	if last := current.last; len(p.Key) != 1 || last.Rows == 0 ||
		!pagesByKey(next, p.Key[0], last.Key(last.Rows-1, p.Key), p.Received) {
		p.MayShift = true
	}
	return next, nil
}

// count works out the next page where the address itself holds a page number or an
// offset. An offset moves by the rows received, since a server may send fewer than asked.
func (p *pass) count(current *page, short bool) *url.URL {
	address := current.asked
	if offset, number, found := findNumber(address, offsetParameter); found {
		return offset.set(address, number+current.rows)
	}
	if page, number, found := findNumber(address, pageParameter); found {
		return page.set(address, number+1)
	}
	if _, _, limited := findNumber(address, topParameter); p.Format.Skip != "" && (short || limited) {
		return withQuery(address, []string{address.RawQuery, p.Format.Skip + "=" + strconv.Itoa(current.rows)})
	}
	return nil
}

// afterRepeat judges a counted page that equals the one before. Servers answer
// a page number past the end with the last page; an offset was simply ignored.
func (p *pass) afterRepeat(address *url.URL) error {
	if _, _, byOffset := findNumber(address, offsetParameter); byOffset {
		return p.incomplete("%s sends the same rows whichever page is asked for, so there may be more. Use an address that returns the whole list.")
	}
	return p.checkTotal()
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
