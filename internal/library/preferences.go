package library

import (
	"cmp"
	"context"

	"satchel/internal/list"
	"satchel/internal/refresh"
)

// Preferences are what holds for every list that has no choice of its own.
type Preferences struct {
	Policy string `json:"policy" enum:"local-first,network-first,cache-first,manual"`
	MaxAge string `json:"maxAge"`
	Every  string `json:"every"`
	// WorkOffline keeps any request from being sent.
	WorkOffline bool `json:"workOffline"`
	// FileBudget is the bytes that files may take before the least recently used are deleted.
	FileBudget int64 `json:"fileBudget"`
}

// PreferenceChanges is what the person wants different. What is left out stays.
type PreferenceChanges struct {
	Timing
	WorkOffline *bool  `json:"workOffline,omitempty"`
	FileBudget  *int64 `json:"fileBudget,omitempty" doc:"In bytes; 0 goes back to the default"`
}

type savedPreferences struct {
	savedTiming
	WorkOffline bool  `json:"workOffline,omitempty"`
	FileBudget  int64 `json:"fileBudget,omitempty"`
}

const usualFileBudget = 2_000_000_000

// Preferences returns those in force.
func (l *Library) Preferences() Preferences {
	l.mu.Lock()
	defer l.mu.Unlock()
	timing := l.preferences.or(usualTiming)
	return Preferences{timing.Policy, timing.MaxAge, timing.Every, l.preferences.WorkOffline, cmp.Or(l.preferences.FileBudget, usualFileBudget)}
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
	if changes.FileBudget != nil && *changes.FileBudget < 0 {
		return Preferences{}, list.Problemf(list.Invalid, "The room for files cannot be less than nothing. Give a size such as 2 GB.")
	}
	isBackOnline, err := l.savePreferences(changes)
	if isBackOnline {
		l.Wake(refresh.Online)
	}
	if err == nil && changes.FileBudget != nil {
		err = l.applyBudget()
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
	setIfGiven(&l.preferences.FileBudget, changes.FileBudget)
	if err = l.saveSettings(l.entries); err != nil {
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
