package library

import (
	"context"

	"satchel/internal/refresh"
)

// Preferences are what holds for every list that has no choice of its own.
type Preferences struct {
	Policy string `json:"policy" enum:"local-first,network-first,cache-first,manual"`
	MaxAge string `json:"maxAge"`
	Every  string `json:"every"`
	// WorkOffline keeps any request from being sent.
	WorkOffline bool `json:"workOffline"`
}

// PreferenceChanges is what the person wants different. What is left out stays.
type PreferenceChanges struct {
	Timing
	WorkOffline *bool `json:"workOffline,omitempty"`
}

type savedPreferences struct {
	savedTiming
	WorkOffline bool `json:"workOffline,omitempty"`
}

// Preferences returns those in force.
func (l *Library) Preferences() Preferences {
	l.mu.Lock()
	defer l.mu.Unlock()
	timing := l.preferences.or(usualTiming)
	return Preferences{timing.Policy, timing.MaxAge, timing.Every, l.preferences.WorkOffline}
}

// SetPreferences saves changes, all or none.
func (l *Library) SetPreferences(ctx context.Context, changes PreferenceChanges) (Preferences, error) {
	_, done, err := l.begin(ctx)
	if err != nil {
		return Preferences{}, err
	}
	defer done()
	if err := changes.check(); err != nil {
		return Preferences{}, err
	}
	isBackOnline, err := l.savePreferences(changes)
	if isBackOnline {
		l.Wake(refresh.Online)
	}
	l.schedule.rouse()
	return l.Preferences(), err
}

func (l *Library) savePreferences(changes PreferenceChanges) (isBackOnline bool, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	before := l.preferences
	l.preferences.savedTiming = changes.onto(before.savedTiming)
	setIfGiven(&l.preferences.WorkOffline, changes.WorkOffline)
	if err = l.commit(l.entries); err != nil {
		l.preferences = before
	}
	l.pool.SetOffline(l.preferences.WorkOffline)
	return before.WorkOffline && !l.preferences.WorkOffline, err
}

func setIfGiven[T any](field, given *T) {
	if given != nil {
		*field = *given
	}
}
