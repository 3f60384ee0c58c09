package library

import (
	"cmp"
	"context"

	"satchel/internal/list"
	"satchel/internal/source"
)

// recogniseEdited looks at the source as if the changes had been made. It returns nil if they leave the content alone.
func (l *Library) recogniseEdited(ctx context.Context, e *entry, saved list.Definition, changes Changes) (found *source.Recognition, err error) {
	switch {
	case changes.URL != nil && e.Demo != nil:
		return nil, list.Problemf(list.Invalid, "The demo's address cannot be changed. Add the other address as a list of its own.")
	case changes.URL != nil:
		if found, err = l.recogniseMoved(ctx, saved, changes); changes.Columns == nil {
			changes.Columns = saved.Columns
		}
	case changes.changesContent():
		found, err = l.recogniseAgain(ctx, e, changes.Settings)
	default:
		return nil, nil
	}
	if err == nil {
		found.Definition.Columns, err = columnIDs(found.Columns, changes.Columns)
	}
	return found, err
}

// recogniseMoved looks at a list's new address. Its key and path stay if they fit there, and are guessed anew if not.
func (l *Library) recogniseMoved(ctx context.Context, saved list.Definition, changes Changes) (*source.Recognition, error) {
	before, given := settingsOf(saved, upkeep{}), changes.Settings
	given.PageSize, given.Workers = cmp.Or(given.PageSize, before.PageSize), cmp.Or(given.Workers, before.Workers)
	kept := given
	if kept.RowsPath = cmp.Or(given.RowsPath, before.RowsPath); given.Key == nil {
		kept.Key = before.Key
	}
	found, err := l.recognise(ctx, *changes.URL, kept)
	if cause := list.CauseOf(err); cause == list.Invalid || cause == list.Unreadable {
		found, err = l.recognise(ctx, *changes.URL, given)
	}
	switch {
	case err != nil:
		return nil, err
	case isSite(found):
		return nil, list.Problemf(list.Invalid, "That is the address of a site, not of one list. Give the list's own address.")
	case awaitsGoAhead(found):
		return nil, list.Problemf(NeedsGoAhead, "%s", found.Caution)
	default:
		return found, nil
	}
}
