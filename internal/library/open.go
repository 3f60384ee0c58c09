package library

import (
	"context"
	"time"

	"satchel/internal/refresh"
)

// Opening is how following a list's policy went.
type Opening struct {
	// FellBack is set when the policy wanted the source's rows and the copy has to do.
	FellBack bool `json:"fellBack"`
}

// Prepared is a list that is ready for a command to read.
type Prepared struct {
	Status
	Opening
}

// Opened tells the library that the person is looking at a list, and follows the list's policy.
func (l *Library) Opened(ctx context.Context, name string) (opening Opening, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		if l.places.open(e.id) {
			l.sequence.bump()
		}
		_, opening.FellBack, err = l.takeStep(ctx, e, l.standing(e).OnOpening(l.now()))
		return err
	})
	return opening, err
}

// Prepare follows a list's policy for a command. It leaves no refresh of its own running.
func (l *Library) Prepare(ctx context.Context, name string) (prepared Prepared, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		earlier := l.running(e)
		r, fellBack, err := l.takeStep(ctx, e, l.standing(e).OnCommand(l.now(), e.isInMemory()))
		if r != nil && r != earlier {
			l.abandon(r)
		}
		prepared = Prepared{l.status(e), Opening{FellBack: fellBack}}
		return err
	})
	return prepared, err
}

// takeStep carries out a step, and returns the refresh that it started or joined, if any.
func (l *Library) takeStep(ctx context.Context, e *entry, step refresh.Step) (r *run, fellBack bool, err error) {
	l.mu.Lock()
	isHeld := l.isHeldOffline(e)
	if e.attempt.Restored {
		step = refresh.UseCopy
	}
	l.mu.Unlock()
	if step == refresh.UseCopy || step == refresh.FallBack || isHeld {
		return nil, step != refresh.UseCopy && step != refresh.RefreshBehind, nil
	}
	if r, err = l.startOrJoin(e, false, refresh.Opened); err != nil || step == refresh.RefreshBehind {
		return r, false, err
	}
	var patience <-chan time.Time
	if step == refresh.WaitBriefly {
		patience = time.After(l.patience)
	}
	select {
	case <-r.done:
		return r, r.outcome.Problem != nil, nil
	case <-patience:
		return r, true, nil
	case <-ctx.Done():
		return r, false, stopped(ctx.Err())
	}
}

// abandon stops a run, unless someone else has come to wait for it.
func (l *Library) abandon(r *run) {
	l.mu.Lock()
	isShared := r.shared
	r.ending = r.ending || !isShared
	l.mu.Unlock()
	if !isShared {
		r.stop(context.Canceled)
		<-r.done
	}
}
