// Package library is the one facade over the person's lists: their settings,
// their copies, and the refreshes that keep the copies current. Every error it
// returns is, or wraps, a *list.Problem, apart from ErrLocked.
package library

import (
	"context"
	"errors"
	"path/filepath"
	"sync"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/query"
	"satchel/internal/store"
)

// ErrLocked says that another process has the library open.
var ErrLocked = store.ErrLocked

// Options adjusts a library. The zero value is right for the product.
type Options struct {
	Fetch fetch.Options
	Now   func() time.Time
}

// Library is safe for concurrent use.
type Library struct {
	dir     string
	now     func() time.Time
	store   *store.Store
	pool    *fetch.Pool
	engine  *query.Engine
	changes *sequence
	places  *places
	demo    demoServer

	// lifetime ends with Close, which then waits for the work in hand.
	lifetime context.Context
	end      context.CancelFunc
	work     sync.WaitGroup

	// mu guards entries and their fields. It is never held while a source is asked.
	mu      sync.Mutex
	entries []*entry
}

// entry is one list and what is known about it beyond its copy.
type entry struct {
	// id and Demo never change, so unlike the definition they can be read without mu.
	id string
	savedList
	// gate keeps a refresh from starting while the copy is being dropped or the settings changed. It is taken before mu.
	gate sync.Mutex

	removed  bool
	run      *run
	attempt  attempt
	outcome  *Outcome
	imported importedViews
}

// removedProblem needs mu to be held.
func (e *entry) removedProblem() error {
	return list.Problemf(list.NotFound, "“%s” has been removed. Add it again to get a new copy.", e.Name)
}

// Open opens the library in dir, creating it if need be. It makes no request.
func Open(dir string, options Options) (*Library, error) {
	if err := prepareFolder(dir); err != nil {
		return nil, err
	}
	copies, err := store.Open(filepath.Join(dir, storeFolder))
	if err != nil {
		return nil, err
	}
	// The store's lock guards the settings too, so they are read second.
	entries, err := loadEntries(dir, copies)
	if err != nil {
		return nil, errors.Join(err, copies.Close())
	}
	l := &Library{
		dir: dir, now: options.Now, store: copies, entries: entries,
		pool: fetch.NewPool(options.Fetch), engine: query.NewEngine(), changes: newSequence(), places: loadPlaces(dir),
	}
	if l.now == nil {
		l.now = time.Now
	}
	l.lifetime, l.end = context.WithCancel(context.Background())
	return l, nil
}

func loadEntries(dir string, copies *store.Store) ([]*entry, error) {
	saved, err := readSettings(dir)
	if err != nil {
		return nil, err
	}
	entries := make([]*entry, len(saved.Lists))
	for i, savedList := range saved.Lists {
		entries[i] = &entry{
			id: savedList.ID, savedList: savedList,
			attempt: loadAttempt(copies, savedList.ID), imported: loadImportedViews(copies, savedList.ID),
		}
	}
	return entries, nil
}

// Close stops whatever is running and releases the store. An interrupted copy resumes later.
func (l *Library) Close() error {
	l.mu.Lock()
	closed := l.lifetime.Err() != nil
	l.end()
	l.mu.Unlock()
	if closed {
		return nil
	}
	l.work.Wait()
	return errors.Join(l.demo.stop(), l.store.Close())
}

// begin keeps the store open until done is called. The context that it returns also ends with Close.
func (l *Library) begin(ctx context.Context) (_ context.Context, done func(), _ error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lifetime.Err() != nil {
		return nil, nil, list.Problemf(list.Cancelled, "Satchel is closing. Start it again to go on.")
	}
	l.work.Add(1)
	ctx, cancel := context.WithCancel(ctx)
	detach := context.AfterFunc(l.lifetime, cancel)
	return ctx, func() { detach(); cancel(); l.work.Done() }, nil
}

// withList runs action on the list with this ID or name, while the store is open.
func (l *Library) withList(ctx context.Context, name string, action func(context.Context, *entry) error) error {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	e, err := l.find(name)
	if err != nil {
		return err
	}
	return action(ctx, e)
}

// await waits for done, or says that the caller gave up.
func await(ctx context.Context, done <-chan struct{}) error {
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return stopped(ctx.Err())
	}
}

func stopped(cause error) error {
	return list.Problemf(list.Cancelled, "Stopped before it was finished.").Because(cause)
}
