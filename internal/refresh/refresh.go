// Package refresh is the sync engine: it runs a source into the store. It asks
// a source what it can do, never which one it is.
package refresh

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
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
	if !job.Full {
		if tally, err := job.applyChanges(ctx); !errors.Is(err, source.ErrStartOver) {
			return tally, err
		}
	}
	before, err := job.Store.Summary(job.Definition.ID)
	if err != nil {
		return list.Tally{}, err
	}
	isFirstCopy := before.Rows == 0
	tally, err := job.readAll(ctx, !job.Full)
	if errors.Is(err, source.ErrStartOver) {
		tally, err = job.readAll(ctx, false)
	}
	if err != nil {
		return tally, err
	}
	// A long pass is out of date when it ends. The feed knows what it missed.
	meanwhile, err := job.applyChanges(ctx)
	if errors.Is(err, source.ErrStartOver) {
		return tally, nil
	}
	if isFirstCopy {
		return list.Tally{Added: tally.Added + meanwhile.Added - meanwhile.Removed}, err
	}
	return tally.Plus(meanwhile), err
}

// chosenColumns wraps take so that it sees only the columns that the person chose.
func (job *Job) chosenColumns(take func(*list.Batch) error) func(*list.Batch) error {
	d := job.Definition
	return func(batch *list.Batch) error {
		if len(d.Columns) > 0 {
			batch.KeepColumns(func(id string) bool { return slices.Contains(d.Columns, id) || slices.Contains(d.Key, id) })
		}
		return take(batch)
	}
}

// origin stands for all of the definition that decides which rows are read.
func (job *Job) origin() string {
	d := job.Definition
	options, _ := json.Marshal(d.Options)
	if len(d.Options) == 0 {
		options = nil
	}
	return strconv.FormatUint(xxh3.HashString(fmt.Sprintf("%q %q %q %q %s", d.Kind, d.URL, d.Key, d.Columns, options)), 16)
}
