package library

import (
	"slices"
	"sync"
	"time"

	"satchel/internal/refresh"
)

const (
	clockNote = "clock"
	// clockGrain spares a run of commands from a write each.
	clockGrain = time.Minute
)

// savedClock lets the next process notice that the clock was set back in between.
type savedClock struct {
	SeenAt time.Time `json:"seenAt"`
	// Undated holds the lists that have had no good refresh since it last was.
	Undated []string `json:"undated,omitempty"`
}

type clock struct {
	mu    sync.Mutex
	saved savedClock
	// isLoaded stays unset in a library that is refused, so that it is left untouched.
	isLoaded bool
}

// loadClock follows the loading of the lists.
func (l *Library) loadClock() {
	_, _ = l.store.LoadNote(ownNotes, clockNote, &l.clock.saved) // The last refreshes bear witness too.
	l.clock.isLoaded = true
	limit := l.now().Add(refresh.ClockSlack)
	isSetBack := l.clock.saved.SeenAt.After(limit) || slices.ContainsFunc(l.entries, func(e *entry) bool {
		// An undated list's last try is from before a change that has been allowed for.
		return e.attempt.EndedAt.After(limit) && !slices.Contains(l.clock.saved.Undated, e.id)
	})
	for _, e := range l.entries {
		e.clockSetBack = isSetBack || slices.Contains(l.clock.saved.Undated, e.id)
	}
	if isSetBack {
		l.log.Warn("clock set back")
		l.saveClock()
	}
}

// saveClock needs mu not to be held.
func (l *Library) saveClock() {
	l.clock.mu.Lock()
	defer l.clock.mu.Unlock()
	next := savedClock{SeenAt: l.now()}
	l.mu.Lock()
	hasLists := len(l.entries) > 0
	for _, e := range l.entries {
		if e.clockSetBack {
			next.Undated = append(next.Undated, e.id)
		}
	}
	l.mu.Unlock()
	passed := next.SeenAt.Sub(l.clock.saved.SeenAt)
	isNews := passed < 0 || passed >= clockGrain || !slices.Equal(next.Undated, l.clock.saved.Undated)
	if l.clock.isLoaded && hasLists && isNews && l.store.SaveNote(ownNotes, clockNote, next) == nil {
		l.clock.saved = next
	}
}
