package library

import (
	"context"
	"maps"
	"slices"

	"satchel/internal/list"
	"satchel/internal/source"
)

// Changes is what the person wants different about a list. What is left out stays.
type Changes struct {
	Name *string `json:"name,omitempty"`
	Settings
}

// Edited is a list after Edit.
type Edited struct {
	Status
	// Recopying is set when the change began a new copy.
	Recopying bool `json:"recopying"`
}

// Edit saves changes to a list, all or none. Any but a new name starts a new
// copy, and the old one stays readable until that is whole.
func (l *Library) Edit(ctx context.Context, name string, changes Changes) (edited Edited, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		if edited.Recopying, err = l.edit(ctx, e, changes); err != nil {
			return err
		}
		if edited.Recopying {
			edited.Status, err = l.refresh(ctx, e, RefreshOptions{})
			return err
		}
		edited.Status = l.status(e)
		return nil
	})
	return edited, err
}

func (l *Library) edit(ctx context.Context, e *entry, changes Changes) (needsCopy bool, err error) {
	if err := changes.check(); err != nil {
		return false, err
	}
	var found *source.Recognition
	if changes.changesContent() {
		if found, err = l.recogniseAgain(ctx, e, changes.Settings); err != nil {
			return false, err
		}
		if found.Definition.Columns, err = columnIDs(found.Columns, changes.Columns); err != nil {
			return false, err
		}
	}

	e.gate.Lock()
	defer e.gate.Unlock()
	if needsCopy, err = l.save(e, changes, found); needsCopy {
		// The running refresh reads by the old settings.
		l.halt(e, context.Canceled)
	}
	return needsCopy, err
}

// save applies changes to the definition as it is now. found is nil unless they change the list's content.
func (l *Library) save(e *entry, changes Changes, found *source.Recognition) (needsCopy bool, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e.removed {
		return false, e.removedProblem()
	}
	before, after := e.Definition, e.Definition
	if changes.Name != nil {
		if after.Name = tidyName(*changes.Name); after.Name == "" {
			return false, list.Problemf(list.Invalid, "A list needs a name. Give it one.")
		}
		if l.named(after.Name) != e {
			if err := l.checkName(after.Name); err != nil {
				return false, err
			}
		}
	}
	if found != nil {
		after = withContent(after, changes.Settings, found.Definition)
	}
	after.Options = changes.manner().onto(after.Options)

	e.Definition = after
	if err := l.commit(l.entries); err != nil {
		e.Definition = before
		return false, err
	}
	if hasGoAhead(after) && e.attempt.Caution != "" {
		e.attempt = attempt{}
	}
	return !slices.Equal(before.Key, after.Key) || !slices.Equal(before.Columns, after.Columns) || !maps.Equal(before.Options, after.Options), nil
}

func withContent(d list.Definition, changes Settings, found list.Definition) list.Definition {
	// Other rows have other columns, and so another key.
	hasOtherRows := changes.RowsPath != nil && found.Options[source.OptionRows] != d.Options[source.OptionRows]
	if hasOtherRows {
		d.Kind, d.Options = found.Kind, found.Options
	}
	if hasOtherRows || changes.Key != nil {
		d.Key = found.Key
	}
	if hasOtherRows || changes.Columns != nil {
		d.Columns = found.Columns
	}
	return d
}
