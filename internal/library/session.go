package library

import (
	"errors"
	"sync"

	"satchel/internal/store"
)

// memory holds the session-only lists. Its store is opened when the first one needs it.
type memory struct {
	mu    sync.Mutex
	store *store.Store
}

// storeFor returns the memory store for a session-only list, and nil for another.
func (m *memory) storeFor(u upkeep) (_ *store.Store, err error) {
	if !u.SessionOnly {
		return nil, nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.store == nil {
		m.store, err = store.OpenInMemory()
	}
	return m.store, err
}

func (m *memory) close() error {
	if m.store == nil {
		return nil
	}
	return m.store.Close()
}

// storeOf returns the store that holds all that is kept of a list. It takes no lock.
func (l *Library) storeOf(e *entry) *store.Store {
	if inMemory := e.inMemory.Load(); inMemory != nil {
		return inMemory
	}
	return l.store
}

func (e *entry) isInMemory() bool { return e.inMemory.Load() != nil }

// changeStore gives a list its other store, and drops what it had in the first. Its gate must be held, and no refresh running.
func (l *Library) changeStore(e *entry, inMemory *store.Store) error {
	defer l.sequence.bump()
	left := l.storeOf(e)
	e.inMemory.Store(inMemory)
	l.forgetCopy(e)
	if err := errors.Join(left.Drop(e.id), l.dropFiles(e, left)); err != nil {
		return err
	}
	return l.places.forget(e.id)
}

// finishMove drops what a crash left on disk of a list that had just become session-only.
func (l *Library) finishMove(e *entry) {
	// Should either fail, the next start tries again.
	if left, err := l.store.Summary(e.id); err != nil || left.Revision != 0 {
		_ = l.store.Drop(e.id)
	}
	_ = l.dropFiles(e, l.store)
	_ = l.places.forget(e.id)
}
