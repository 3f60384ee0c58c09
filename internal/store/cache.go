package store

import (
	lru "container/list"
	"runtime/debug"
	"sync"
	"time"
)

const (
	// The budget holds a million rows of a dozen columns. It grows for a list that
	// needs more, since a search that evicts its own blocks reads them all every time.
	leastCacheBudget = 300 << 20
	mostCacheBudget  = 1250 << 20
	// An app that stays open all day gives its memory back.
	cacheLifetime = 15 * time.Minute
)

// cacheKey names something made from a segment: one slot of it, in some form.
type cacheKey struct {
	segment objectID
	slot    int
	form    string
}

type cacheEntry struct {
	key   cacheKey
	value any
	size  int
}

// cache keeps decoded blocks, and what is derived from them, within a memory
// budget. Segments never change, so it stays warm through a refresh.
type cache struct {
	mu       sync.Mutex
	budget   int
	used     int
	entries  map[cacheKey]*lru.Element
	byRecent lru.List
	expiry   *time.Timer
}

func newCache() *cache {
	c := &cache{budget: leastCacheBudget, entries: map[cacheKey]*lru.Element{}}
	c.expiry = time.AfterFunc(cacheLifetime, c.empty)
	return c
}

// expect notes that a list of this stored size is being browsed.
func (c *cache) expect(storedBytes int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.budget = max(c.budget, int(min(mostCacheBudget, storedBytes*5/2)))
	c.expiry.Reset(cacheLifetime)
}

func (c *cache) empty() {
	c.forget(func(objectID) bool { return true })
	c.mu.Lock()
	c.budget = leastCacheBudget
	c.mu.Unlock()
	debug.FreeOSMemory()
}

// cached returns the value under key, calling load if it is not there.
func cached[T any](c *cache, key cacheKey, load func() (value T, size int, err error)) (T, error) {
	if value, found := c.get(key); found {
		return value.(T), nil
	}
	value, size, err := load()
	if err == nil {
		c.put(cacheEntry{key, value, size})
	}
	return value, err
}

func (c *cache) get(key cacheKey) (any, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	element := c.entries[key]
	if element == nil {
		return nil, false
	}
	c.byRecent.MoveToFront(element)
	return element.Value.(cacheEntry).value, true
}

func (c *cache) put(added cacheEntry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries[added.key] != nil {
		return
	}
	c.entries[added.key] = c.byRecent.PushFront(added)
	for c.used += added.size; c.used > c.budget; {
		c.remove(c.byRecent.Back())
	}
}

func (c *cache) forget(isGone func(objectID) bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for key, element := range c.entries {
		if isGone(key.segment) {
			c.remove(element)
		}
	}
}

func (c *cache) remove(element *lru.Element) {
	removed := c.byRecent.Remove(element).(cacheEntry)
	delete(c.entries, removed.key)
	c.used -= removed.size
}
