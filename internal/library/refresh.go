package library

import (
	"context"

	"satchel/internal/refresh"
)

// RefreshOptions says how a list is refreshed.
type RefreshOptions struct {
	// Full reads every row, even from a source that can tell what changed.
	Full bool `json:"full,omitempty"`
	// Wait returns only when the refresh has ended. Status.LastRefresh says how it went.
	Wait bool `json:"wait,omitempty"`
}

// Refresh starts a refresh, or joins the one that is running. The refresh
// outlives ctx, and its failure is in the status, not in the error.
func (l *Library) Refresh(ctx context.Context, name string, options RefreshOptions) (status Status, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		status, err = l.refresh(ctx, e, options)
		return err
	})
	return status, err
}

func (l *Library) refresh(ctx context.Context, e *entry, options RefreshOptions) (Status, error) {
	r, err := l.startOrJoin(e, options.Full, refresh.Asked)
	if err != nil {
		return Status{}, err
	}
	if !options.Wait {
		return l.status(e), nil
	}
	return l.statusAfter(ctx, e, r)
}

func (l *Library) statusAfter(ctx context.Context, e *entry, r *run) (Status, error) {
	if err := await(ctx, r.done); err != nil {
		return Status{}, err
	}
	status := l.status(e)
	status.LastRefresh = r.outcome
	return status, nil
}

// Wait returns a list's status once its running refresh, if it has one, has ended.
func (l *Library) Wait(ctx context.Context, name string) (status Status, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		if r := l.running(e); r != nil {
			status, err = l.statusAfter(ctx, e, r)
			return err
		}
		status = l.status(e)
		return nil
	})
	return status, err
}

// RefreshAll starts a refresh of every list, whatever its policy.
func (l *Library) RefreshAll(ctx context.Context) error {
	_, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	for _, e := range l.allEntries() {
		_, _ = l.startOrJoin(e, false, refresh.Asked) // It fails only for a list that was removed.
	}
	return nil
}

// Cancel stops a list's refresh and returns when it has ended. What it stored stays.
func (l *Library) Cancel(ctx context.Context, name string) error {
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		l.halt(e, errStoppedByPerson)
		return nil
	})
}
