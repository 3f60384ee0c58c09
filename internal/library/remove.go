package library

import (
	"context"
	"slices"
)

// Clear drops a list's copy and keeps its definition.
func (l *Library) Clear(ctx context.Context, name string) error {
	return l.dropCopy(ctx, name, func(e *entry) error {
		_ = l.recordAttempt(e, attempt{Paused: true}) // The copy is gone, and on a full disk the pause still holds for this run.
		return nil
	})
}

// Remove drops a list's copy and its definition.
func (l *Library) Remove(ctx context.Context, name string) error {
	// The copy goes first: a crash in between leaves an empty list, not rows that nothing names.
	return l.dropCopy(ctx, name, func(e *entry) error {
		if e.Demo != nil {
			if err := l.demo.stop(); err != nil {
				return err
			}
		}
		_ = l.places.forget(e.id) // A place that is left behind does no harm.
		l.mu.Lock()
		defer l.mu.Unlock()
		err := l.saveSettings(slices.DeleteFunc(slices.Clone(l.entries), func(other *entry) bool { return other == e }))
		e.removed = err == nil
		return err
	})
}

// dropCopy stops the list's refresh, drops its copy and calls then, with no refresh starting meanwhile.
func (l *Library) dropCopy(ctx context.Context, name string, then func(*entry) error) error {
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		e.gate.Lock()
		defer e.gate.Unlock()
		defer l.sequence.bump()
		l.halt(e, errStoppedByPerson)
		if err := l.storeOf(e).Drop(e.id); err != nil {
			return err
		}
		if err := l.dropFiles(e, l.storeOf(e)); err != nil {
			return err
		}
		l.forgetCopy(e)
		return then(e)
	})
}

func (l *Library) forgetCopy(e *entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	e.attempt, e.outcome, e.imported, e.failures = attempt{}, nil, importedViews{}, 0
	e.files.progress, e.files.failures = nil, nil
}
