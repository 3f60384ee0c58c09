package library

import (
	"context"

	"satchel/internal/list"
	"satchel/internal/query"
	"satchel/internal/store"
)

// Selection is the rows that a query picked from one version of a list.
type Selection struct {
	*query.Result
	Columns []list.Column
}

// Select runs a query on the local copy. The selection is valid until use
// returns, and stays the same whatever a refresh does meanwhile.
func (l *Library) Select(ctx context.Context, name string, spec query.Spec, use func(context.Context, Selection) error) error {
	return l.withVersion(ctx, name, func(ctx context.Context, version *store.Version) error {
		result, err := l.engine.Run(ctx, version, spec)
		if err != nil {
			return err
		}
		return use(ctx, Selection{Result: result, Columns: version.Columns()})
	})
}

// Record returns one row of the local copy in full.
func (l *Library) Record(ctx context.Context, name, rowID string) (record query.Record, err error) {
	err = l.withVersion(ctx, name, func(_ context.Context, version *store.Version) error {
		record, err = query.FindRecord(version, rowID)
		return err
	})
	return record, err
}

func (l *Library) withVersion(ctx context.Context, name string, use func(context.Context, *store.Version) error) error {
	return l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		version, err := l.store.Snapshot(e.id)
		if err != nil {
			return err
		}
		defer version.Release()
		l.mu.Lock()
		types := e.Types
		l.mu.Unlock()
		return use(ctx, version.Retyped(types))
	})
}
