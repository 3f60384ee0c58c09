// Package refresh is the sync engine: it runs a source into the store. It asks
// a source what it can do, never which one it is.
package refresh

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/zeebo/xxh3"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/store"
)

// Job is one refresh of one list.
type Job struct {
	Store      *store.Store
	Definition list.Definition
	Source     source.Source
	// Full reads the whole list from the top, whatever token or cursor is saved.
	Full bool
	// Progress and Published are optional, and called on Run's goroutine.
	// Published follows each version that readers can see.
	Progress  func(list.Progress)
	Published func()
	// Now is the clock; nil means the system's.
	Now func() time.Time
}

// Run brings the copy up to date, and returns what that changed. Only one may
// run for a list at a time. Its error is a *list.Problem, and leaves the copy whole.
func Run(ctx context.Context, job Job) (list.Tally, error) {
	if job.Progress == nil {
		job.Progress = func(list.Progress) {}
	}
	if job.Published == nil {
		job.Published = func() {}
	}
	if job.Now == nil {
		job.Now = time.Now
	}
	tally, err := job.update(ctx)
	if err != nil && ctx.Err() != nil {
		return tally, list.Problemf(list.Cancelled, "The refresh was stopped. Refresh to carry on.").Because(ctx.Err())
	}
	if errors.Is(err, source.ErrStartOver) {
		err = list.Problemf(list.Incomplete, "The source keeps losing its place in the list. Try again later.").Because(err)
	}
	if err != nil {
		return tally, list.AsProblem(err)
	}
	// The copy is up to date with or without the merge, and the next refresh tries again.
	if merged, err := job.Store.Merge(ctx, job.Definition.ID); merged && err == nil {
		job.Published()
	}
	return tally, nil
}

func (job *Job) update(ctx context.Context) (list.Tally, error) {
	current, err := job.Store.Snapshot(job.Definition.ID)
	if err != nil {
		return list.Tally{}, err
	}
	meta := current.Meta()
	current.Release()

	if feed, isFeed := job.Source.(source.ChangeFeed); isFeed && job.mayUseToken(meta) {
		if tally, err := job.applyChanges(ctx, feed, meta); !errors.Is(err, source.ErrStartOver) {
			return tally, err
		}
	}
	tally, err := job.readAll(ctx, !job.Full)
	if errors.Is(err, source.ErrStartOver) {
		return job.readAll(ctx, false)
	}
	return tally, err
}

func (job *Job) mayUseToken(meta store.Meta) bool {
	return !job.Full && meta.Token != "" && meta.Complete && meta.Origin == job.origin() && len(meta.Key) > 0 && meta.Repeats == 0
}

func (job *Job) applyChanges(ctx context.Context, feed source.ChangeFeed, meta store.Meta) (list.Tally, error) {
	delta, err := job.Store.BeginDelta(job.Definition.ID)
	if err != nil {
		return list.Tally{}, err
	}
	defer delta.Close()
	rows := 0
	end, err := pump(ctx, func(ctx context.Context, emit source.Emit) (source.End, error) {
		return feed.Changes(ctx, meta.Token, emit)
	}, func(batch *list.Batch) error {
		rows += batch.Rows
		job.Progress(list.Progress{Rows: rows, Expected: batch.Expected})
		return delta.Add(batch)
	}, nil)
	if err != nil {
		return list.Tally{}, err
	}
	meta.Token, meta.RefreshedAt = end.Token, job.Now()
	tally, err := delta.Publish(meta)
	if err != nil {
		return list.Tally{}, err
	}
	job.Published()
	return tally, nil
}

// origin stands for all of the definition that decides which rows are read.
func (job *Job) origin() string {
	d := job.Definition
	options, _ := json.Marshal(d.Options)
	if len(d.Options) == 0 {
		options = nil
	}
	return strconv.FormatUint(xxh3.HashString(fmt.Sprintf("%q %q %q %s", d.Kind, d.URL, d.Key, options)), 16)
}
