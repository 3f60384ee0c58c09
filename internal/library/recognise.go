package library

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"satchel/internal/list"
	"satchel/internal/query"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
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

// recognise returns a recognition that has its columns and the settings, apart from the choice of columns.
func (l *Library) recognise(ctx context.Context, address string, settings Settings) (*source.Recognition, error) {
	if err := settings.check(); err != nil {
		return nil, err
	}
	found, err := protocols.Recognise(ctx, l.pool, list.Definition{URL: address, Key: settings.namedKey(), Options: settings.onto(nil)})
	if err != nil {
		return nil, l.offering(address, err)
	}
	found.Definition.Options = settings.manner().onto(found.Definition.Options)
	if settings.wantsNoKey() {
		found.Definition.Key = nil
	}
	for i, guess := range found.Guesses {
		if settings.overrules()[guess.Option] != "" {
			found.Guesses[i].Question = ""
		}
	}
	if len(found.Columns) == 0 && found.Sample != nil {
		found.Columns = slices.Clone(found.Sample.Columns)
	}
	return found, nil
}

// recogniseAgain looks at a saved list's source as if the changes had been made.
func (l *Library) recogniseAgain(ctx context.Context, e *entry, changes Settings) (*source.Recognition, error) {
	definition, err := l.reachable(e)
	if err != nil {
		return nil, err
	}
	saved := settingsOf(definition, upkeep{})
	settings := saved.manner()
	chosen := l.overruledOf(e)
	settings.Key, settings.Guesses = changes.Key, merged(merged(saved.overrules(), chosen.Pinned), changes.overrules())
	if chosen.after(changes).Keyless {
		settings.Key = []string{NoKey}
	}
	found, err := l.recognise(ctx, definition.URL, settings)
	if err != nil {
		return nil, err
	}
	if isSite(found) {
		return nil, list.Problemf(list.Gone, "The address of “%s” no longer leads to one list. Add the list again by its new address.", definition.Name)
	}
	// Rows that are read another way may have other columns, and so another key.
	isReadAlike := len(changes.overrules()) == 0 || maps.Equal(merged(found.Definition.Options, nil), merged(definition.Options, nil))
	if changes.Key == nil && (isReadAlike || len(definition.Key) > 0 && hasColumns(found.Columns, definition.Key)) {
		found.Definition.Key = definition.Key
	}
	if !isReadAlike {
		return found, nil
	}
	// The first rows may lack columns that the copy met further down.
	return found, l.Select(ctx, e.id, query.Spec{}, func(_ context.Context, stored Selection) error {
		for _, column := range stored.Columns {
			if !slices.ContainsFunc(found.Columns, func(other list.Column) bool { return other.ID == column.ID }) {
				found.Columns = append(found.Columns, column)
			}
		}
		return nil
	})
}

func isSite(found *source.Recognition) bool { return len(found.Choices) > 0 }

func awaitsGoAhead(found *source.Recognition) bool {
	return found.Caution != "" && !source.HasGoAhead(found.Definition)
}

// cautionBehind returns the caution that made a source refuse a refresh, or "" if it refused for another reason.
func (l *Library) cautionBehind(ctx context.Context, e *entry, refusal error) string {
	if list.CauseOf(refusal) != list.Denied {
		return ""
	}
	if found, err := l.recogniseAgain(ctx, e, Settings{}); err == nil && awaitsGoAhead(found) {
		return found.Caution
	}
	return ""
}
