// Package library is the one facade over the person's lists: their settings,
// their copies, and the refreshes that keep the copies current. Every error it
// returns is, or wraps, a *list.Problem, apart from ErrLocked.
package library

import (
	"context"
	"crypto/sha256"
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/logging"
	"satchel/internal/query"
	"satchel/internal/refresh"
	"satchel/internal/store"
)

// ErrLocked says that another process has the library open.
var ErrLocked = store.ErrLocked

// Options adjusts a library. The zero value is right for the product.
type Options struct {
	Fetch fetch.Options
	Now   func() time.Time
	// Keychain takes the place of the system's.
	Keychain auth.Keychain
}

// Library is safe for concurrent use.
type Library struct {
	dir     string
	now     func() time.Time
	store   *store.Store
	pool    *fetch.Pool
	typing  typing
	engine  *query.Engine
	changes *sequence
	places  *places
	demo    demoServer
	memory  memory
	log     *logging.Log
	alerts  alerts
	clock   clock
	// freeBytes measures the room on the disk.
	freeBytes func() int64
	// patience is how long network-first waits.
	patience time.Duration

	fetching fetch.Options
	keychain func() auth.Keychain
	signIns  signIns
	// signing lets one account change at a time, and guards refusedPastes. It is taken before a gate.
	signing       sync.Mutex
	refusedPastes map[[sha256.Size]byte]bool
	// rekeying is held while the store is encrypted or decrypted.
	rekeying sync.Mutex

	// lifetime ends with Close, which then waits for the work in hand.
	lifetime context.Context
	end      context.CancelFunc
	work     sync.WaitGroup

	// mu guards entries and their fields. It is never held while a source is asked.
	mu          sync.Mutex
	entries     []*entry
	preferences savedPreferences
	schedule    schedule
	// accounts is replaced, never altered.
	accounts     []*account
	network      Network
	viewsInStore bool
}

// entry is one list and what is known about it beyond its copy.
type entry struct {
	// id and Demo never change, so unlike the definition they can be read without mu.
	id string
	savedList
	// gate keeps a refresh from starting while the copy is being dropped or the settings changed. It is taken before mu.
	gate sync.Mutex
	// inMemory is the store of a session-only list, and nil for another.
	inMemory atomic.Pointer[store.Store]

	removed  bool
	run      *run
	attempt  attempt
	outcome  *Outcome
	imported importedViews
	files    fileState
	// failures counts the refreshes that have failed in a row.
	failures int
	// summons is the event that has brought the next automatic refresh forward, if one has.
	summons refresh.Trigger
	// clockSetBack is set from a change of the clock until the next good refresh.
	clockSetBack bool
}

// removedProblem needs mu to be held.
func (e *entry) removedProblem() error {
	return list.Problemf(list.NotFound, "“%s” has been removed. Add it again to get a new copy.", e.Name)
}

// Open opens the library in dir, creating it if need be. It makes no request.
func Open(dir string, options Options) (*Library, error) {
	// Settings from a newer Satchel are refused before the store is touched.
	if _, _, _, err := findSettings(dir); errors.Is(err, errNewerSettings) {
		return nil, err
	}
	if err := prepareFolder(dir); err != nil {
		return nil, err
	}
	keychain := keychainFor(dir, options.Keychain)
	copies, err := openStore(filepath.Join(dir, storeFolder), keychain)
	if err != nil {
		return nil, err
	}
	l := &Library{
		dir: dir, now: options.Now, store: copies, patience: refresh.Patience, log: logging.Open(dir), freeBytes: copies.FreeBytes,
		pool: fetch.NewPool(options.Fetch), engine: query.NewEngine(), changes: newSequence(), places: loadPlaces(dir, copies),
		fetching: options.Fetch, keychain: keychain, signIns: signIns{byOrigin: map[string]*browserSignIn{}}, refusedPastes: map[[sha256.Size]byte]bool{},
		memory:   memory{engine: query.NewEngine()},
		schedule: schedule{roused: make(chan struct{}, 1), origins: map[string]reach{}},
	}
	if l.now == nil {
		// Only the wall clock goes on while the computer sleeps.
		l.now = func() time.Time { return time.Now().Round(0) }
	}
	l.lifetime, l.end = context.WithCancel(context.Background())
	// The store's lock guards the settings too, so they are read second.
	if err := l.load(); err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}

func (l *Library) load() error {
	l.loadAlerts()
	saved, err := l.loadSettings()
	if err == nil && saved.ViewsInStore && l.fetchViews(&saved) != nil {
		l.raise(Alert{alertViews, "Your saved views could not be read.", "They were damaged, and have to be made again."})
	}
	if err == nil {
		err = applyNetwork(l.pool, saved.Network)
	}
	if err != nil {
		return err
	}
	l.preferences, l.network, l.viewsInStore = saved.Preferences, saved.Network, saved.ViewsInStore
	for _, savedAccount := range saved.Accounts {
		a := l.newAccount(savedAccount)
		l.accounts = append(l.accounts, a)
		l.pool.SetLayer(a.Origin, l.guardedLayer(a))
	}
	l.pool.SetOffline(l.preferences.WorkOffline)
	for _, savedList := range saved.Lists {
		e, err := l.newEntry(savedList)
		if err != nil {
			return err
		}
		if e.SessionOnly {
			l.finishMove(e)
		}
		e.attempt, e.imported = loadAttempt(l.storeOf(e), e.id), loadImportedViews(l.storeOf(e), e.id)
		if e.attempt.EndedAt.After(l.now()) {
			e.attempt.NotBefore = time.Time{} // It was reckoned by a clock that has since been set back.
		}
		l.entries = append(l.entries, e)
	}
	l.loadClock()
	_ = l.placeViews(l.store.IsEncrypted()) // This ends an interrupted change, or else the next start does.
	return nil
}

func (l *Library) newEntry(saved savedList) (*entry, error) {
	e := &entry{id: saved.ID, savedList: saved}
	inMemory, err := l.memory.storeFor(saved.upkeep)
	e.inMemory.Store(inMemory)
	return e, err
}

func (l *Library) allEntries() []*entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.entries)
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
	l.saveClock()
	return errors.Join(l.demo.stop(), l.memory.close(), l.store.Close(), l.log.Close())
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
