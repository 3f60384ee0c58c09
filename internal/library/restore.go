package library

import (
	"context"

	"satchel/internal/list"
)

// Restore goes back to the copy from before a refresh that removed most rows.
// Only the person starts the next refresh, which would remove them again.
func (l *Library) Restore(ctx context.Context, name string) error {
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		e.gate.Lock()
		defer e.gate.Unlock()
		if !l.hasEarlierCopy(e) {
			return list.Problemf(list.NotFound, "There is no earlier copy to go back to. One is kept only when a refresh removes more than half of a list.")
		}
		defer l.sequence.bump()
		l.halt(e, errStoppedByPerson)
		// The pause goes first: after a crash in between, no refresh undoes what the person chose.
		err := l.recordAttempt(e, attempt{Restored: true})
		if err == nil {
			err = l.storeOf(e).GoBack(e.id)
		}
		if err != nil {
			_ = l.recordAttempt(e, attempt{}) // The first error says what is wrong.
			return err
		}
		l.mu.Lock()
		defer l.mu.Unlock()
		e.outcome, e.failures = nil, 0
		l.log.Info("went back", "list", e.id)
		return nil
	})
}

// KeepNew lets go of the earlier copy, if there is one.
func (l *Library) KeepNew(ctx context.Context, name string) error {
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		e.gate.Lock()
		defer e.gate.Unlock()
		defer l.sequence.bump()
		return l.storeOf(e).ForgetPrevious(e.id)
	})
}

func (l *Library) hasEarlierCopy(e *entry) bool {
	summary, _ := l.storeOf(e).Summary(e.id) // The status reports a copy that cannot be read.
	return summary.Previous != nil
}
