package library

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/store"
)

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

// eachList visits every list while the store is open, and returns the first error. A failure holds up no other list.
func (l *Library) eachList(ctx context.Context, visit func(*entry, savedList) error) error {
	_, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	for _, e := range l.allEntries() {
		l.mu.Lock()
		saved := e.savedList
		l.mu.Unlock()
		err = cmp.Or(err, visit(e, saved))
	}
	return err
}

func (l *Library) definitions() []list.Definition {
	l.mu.Lock()
	defer l.mu.Unlock()
	definitions := make([]list.Definition, len(l.entries))
	for i, e := range l.entries {
		definitions[i] = e.Definition
	}
	return definitions
}

// reachable returns a list's definition with the address at which its source answers now.
func (l *Library) reachable(e *entry) (definition list.Definition, err error) {
	l.mu.Lock()
	definition = e.Definition
	l.mu.Unlock()
	if e.Demo != nil {
		definition.URL, err = l.demo.address(*e.Demo, l.now)
	}
	return definition, err
}
