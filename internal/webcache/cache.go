package webcache

import (
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"net/http"
	"slices"
	"time"

	"satchel/internal/list"
	"satchel/internal/store"
)

// ErrOverBudget is behind the problem of entries that no eviction could make room for.
var ErrOverBudget = errors.New("the budget has no room")

// Cache is one named list of entries, in the order in which they were stored.
type Cache struct {
	storage *Storage
	id      id
	name    string

	deleted bool
	usage   Usage
	// byPath holds the entries by their address without its query.
	byPath map[string][]*record
	// partials holds the downloads that broke off, by address.
	partials map[string]*record
	flights  map[string]*flight
}

func (c *Cache) entries() []*record {
	all := slices.Concat(slices.Collect(maps.Values(c.byPath))...)
	slices.SortFunc(all, inOrder)
	return all
}

func (c *Cache) everything() []*record {
	return slices.AppendSeq(c.entries(), maps.Values(c.partials))
}

func (c *Cache) query(request Request, options Options) (found []*record) {
	for _, r := range c.byPath[request.path()] {
		if request.matches(r, options) {
			found = append(found, r)
		}
	}
	return found
}

func (c *Cache) replacedBy(r *record) []*record {
	if !r.Partial {
		return c.query(r.Request, Options{})
	}
	if old := c.partials[r.Request.URL]; old != nil {
		return []*record{old}
	}
	return nil
}

// withMatches runs action under the lock. A nil request matches everything, and one that is not for the web nothing.
func (c *Cache) withMatches(request *Request, options Options, action func([]*record) error) error {
	if request == nil {
		return c.storage.change(func() error { return action(c.entries()) })
	}
	if !webAddress.MatchString(request.URL) {
		return nil
	}
	wanted, err := request.normalised()
	if err != nil {
		return err
	}
	return c.storage.change(func() error { return action(c.query(wanted, options)) })
}

func (c *Cache) use(r *record) *Response {
	c.storage.touch(r)
	return r.open()
}

// Match returns the first match, or nil. The caller closes it.
func (c *Cache) Match(request Request, options Options) (response *Response, err error) {
	err = c.withMatches(&request, options, func(found []*record) error {
		if len(found) > 0 {
			response = c.use(found[0])
		}
		return nil
	})
	return response, err
}

// MatchAll returns every match, or for nil every entry. The caller closes each.
func (c *Cache) MatchAll(request *Request, options Options) (responses []*Response, err error) {
	err = c.withMatches(request, options, func(found []*record) error {
		for _, r := range found {
			responses = append(responses, c.use(r))
		}
		return nil
	})
	return responses, err
}

// Keys describes every match, or for nil every entry. It reads no disk and does not count as a use.
func (c *Cache) Keys(request *Request, options Options) (entries []Entry, err error) {
	err = c.withMatches(request, options, func(found []*record) error {
		for _, r := range found {
			entries = append(entries, r.Entry)
		}
		return nil
	})
	return entries, err
}

// HasMatch reports whether Match would find something.
func (c *Cache) HasMatch(request Request, options Options) bool {
	entries, _ := c.Keys(&request, options)
	return len(entries) > 0
}

// Delete drops every match, pinned or not, and reports whether there was one.
func (c *Cache) Delete(request Request, options Options) (deleted bool, err error) {
	err = c.withMatches(&request, options, func(found []*record) error {
		deleted = len(found) > 0
		address, _ := Normalise(request.URL)
		if partial := c.partials[address]; partial != nil && request.isGet() {
			found = append(found, partial)
		}
		return c.storage.remove(found)
	})
	return deleted, err
}

// DeleteFunc drops the chosen entries and partial downloads. chosen must not use the storage.
func (c *Cache) DeleteFunc(chosen func(Entry) bool) error {
	return c.removeWhere(func(r *record) bool { return chosen(r.Entry) })
}

// Clear drops every entry and keeps the cache.
func (c *Cache) Clear() error { return c.removeWhere(func(*record) bool { return true }) }

func (c *Cache) removeWhere(chosen func(*record) bool) error {
	return c.storage.change(func() error {
		return c.storage.remove(slices.DeleteFunc(c.everything(), func(r *record) bool { return !chosen(r) }))
	})
}

// PinFunc pins the chosen entries and unpins all others, in one write. chosen must not use the storage.
func (c *Cache) PinFunc(chosen func(Entry) bool) error {
	return c.storage.change(func() error { return c.pin(c.entries(), chosen) })
}

func (c *Cache) pin(records []*record, chosen func(Entry) bool) error {
	s, changed := c.storage, false
	for _, r := range records {
		if pinned := chosen(r.Entry); pinned != r.Pinned {
			s.count(r, -1)
			r.Pinned, s.touched[r], changed = pinned, true, true
			s.count(r, 1)
		}
	}
	if !changed {
		return nil
	}
	if err := s.write(); err != nil {
		return err
	}
	return s.evict()
}

// Put stores a response in place of those that the request matches. If content breaks off, nothing changes.
func (c *Cache) Put(request Request, status int, header http.Header, content io.Reader) error {
	request, err := request.storable()
	if err != nil {
		return err
	}
	if header, err = storableHeader(status, header); err != nil {
		return err
	}
	d := c.newDraft(Entry{Request: request, Status: status, Header: header, Checked: time.Now()}, false)
	defer c.storage.discard(d.record)
	if err := d.fill(content); err != nil {
		return list.AsProblem(err)
	}
	return c.storage.change(func() error { return c.publish(d.record) })
}

// publish makes entries of whole records, all or none. The caller has the lock, and still discards the records.
func (c *Cache) publish(staged ...*record) error {
	s := c.storage
	if c.deleted {
		return list.Problemf(list.NotFound, "These files were removed from this computer in the meantime. Try again.")
	}
	// The mark makes a batch atomic even when it is too large for one transaction.
	mark := (s.lastID + 1).key(batchKind)
	writes := []store.Entry{{Key: mark, Value: binary.AppendUvarint(nil, uint64(len(staged)))}}
	var added, replaced []*record
	var needed int64
	for _, original := range staged {
		r := new(*original)
		r.id, r.Partial, r.Used = s.newID(), false, time.Now()
		if slices.ContainsFunc(added, func(other *record) bool {
			return r.Request.matches(other, Options{}) || other.Request.matches(r, Options{})
		}) {
			return duplicateProblem()
		}
		for _, old := range c.replacedBy(r) {
			r.Pinned, replaced = r.Pinned || old.Pinned, append(replaced, old)
		}
		if !r.Pinned {
			needed += r.Size
		}
		added, writes = append(added, r), append(writes, r.encoded())
	}
	if s.budget > 0 && needed > max(0, s.budget-s.pinned) {
		return list.Problemf(list.Storage, "This does not fit in the space that is set aside for files. Allow more on the storage page.").Because(ErrOverBudget)
	}
	for _, r := range staged {
		if r.Partial {
			writes = append(writes, store.Entry{Key: r.id.key(recordKind)})
		}
	}
	slices.SortFunc(replaced, inOrder)
	if err := s.remove(slices.Compact(replaced), append(writes, store.Entry{Key: mark})...); err != nil {
		return err
	}
	for i, r := range added {
		r.body.holds++
		staged[i].Partial = false
		s.link(r)
	}
	_ = s.evict() // The entries are stored, and the next write tries again.
	return nil
}

func duplicateProblem() error {
	return list.Problemf(list.Invalid, "The same address is given twice, so nothing was stored. Give each one once.")
}
