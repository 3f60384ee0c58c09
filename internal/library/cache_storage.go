package library

import (
	"context"
	"sync"

	"satchel/internal/store"
	"satchel/internal/webcache"
)

// webcacheOf returns the response cache in a store. mu must not be held.
func (l *Library) webcacheOf(s *store.Store) (*webcache.Storage, error) {
	open, _ := l.webcaches.LoadOrStore(s, sync.OnceValues(func() (*webcache.Storage, error) { return l.openWebcache(s) }))
	storage, err := open.(func() (*webcache.Storage, error))()
	if err != nil {
		l.webcaches.Delete(s)
	}
	return storage, err
}

// openWebcache has Close wait until the times of last use are saved.
func (l *Library) openWebcache(s *store.Store) (*webcache.Storage, error) {
	lifetime, done, err := l.begin(context.Background())
	if err != nil {
		return nil, err
	}
	storage, err := webcache.Open(s.Space("webcache"))
	if err != nil {
		done()
		return nil, err
	}
	_ = storage.SetBudget(l.Preferences().FileBudget) // Files are still read when a full disk lets none be evicted.
	context.AfterFunc(lifetime, func() {
		defer done()
		_ = storage.Flush() // Only the order of eviction is at stake.
		l.webcaches.Delete(s)
	})
	return storage, nil
}
