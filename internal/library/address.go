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
		if found, err = l.recogniseMoved(ctx, saved, l.overruledOf(e), changes); changes.Columns == nil {
			changes.Columns = saved.Columns
		}
	case changes.changesContent():
		found, err = l.recogniseAgain(ctx, e, changes.Settings)
		if err == nil && changes.Columns == nil && hasColumns(found.Columns, saved.Columns) {
			changes.Columns = saved.Columns
		}
	default:
		return nil, nil
	}
	if err == nil {
		found.Definition.Columns, err = columnIDs(found.Columns, changes.Columns)
	}
	return found, err
}

// recogniseMoved looks at a list's new address. Its key, path and overruled guesses stay if they fit there, and are guessed anew if not.
func (l *Library) recogniseMoved(ctx context.Context, saved list.Definition, chosen overruled, changes Changes) (*source.Recognition, error) {
	before, given := settingsOf(saved, upkeep{}), changes.Settings
	given.PageSize, given.Workers = cmp.Or(given.PageSize, before.PageSize), cmp.Or(given.Workers, before.Workers)
	kept := given
	kept.Guesses = merged(merged(before.overrules(), chosen.Pinned), given.Guesses)
	if given.Key == nil {
		kept.Key = before.Key
	}
	if chosen.after(given).Keyless {
		kept.Key, given.Key = []string{NoKey}, []string{NoKey}
	}
	found, err := l.recognise(ctx, *changes.URL, kept)
	if cause := list.CauseOf(err); cause == list.Invalid || cause == list.Unreadable {
		found, err = l.recognise(ctx, *changes.URL, given)
	}
	switch {
	case err != nil:
		return nil, err
	case isSite(found):
		return nil, list.Problemf(list.Invalid, "That address offers several lists. Give the list's own address.")
	case awaitsGoAhead(found):
		return nil, list.Problemf(NeedsGoAhead, "%s", found.Caution)
	default:
		return found, nil
	}
}
