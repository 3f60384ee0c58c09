package library

import (
	"context"
	"slices"

	"satchel/internal/list"
	"satchel/internal/query"
)

// chosenTypes are those that any value can be read as. The others need details that only a source can give.
var chosenTypes = []list.Type{list.Text, list.Number, list.Boolean, list.Date, list.Instant, list.Link, list.JSON}

// CheckType refuses a type that a column cannot be given. The empty type is Satchel's own choice.
func CheckType(wanted list.Type) error {
	if wanted == "" || slices.Contains(chosenTypes, wanted) {
		return nil
	}
	return list.Problemf(list.Invalid, "A column cannot be given the type “%s”. Choose text, number, boolean, date, instant, link or json.", wanted)
}

// SetTypes replaces a list's overruled types. They apply to every read, and the copy stays as it is.
func (l *Library) SetTypes(ctx context.Context, name string, types map[string]list.Type) error {
	return l.amend(ctx, name, func(e *entry) error {
		columns, err := l.storedColumns(e)
		if err != nil {
			return err
		}
		byID := map[string]list.Type{}
		for id, wanted := range types {
			if err := CheckType(wanted); err != nil {
				return err
			}
			// An earlier choice stands while its column is away, as after a clear.
			if _, isKnown := e.Types[id]; !isKnown {
				at, err := query.FindColumn(columns, id)
				if err != nil {
					return err
				}
				id = columns[at].ID
			}
			if wanted != "" {
				byID[id] = wanted
			}
		}
		e.Types = byID
		return nil
	})
}

func (l *Library) storedColumns(e *entry) ([]list.Column, error) {
	version, err := l.storeOf(e).Snapshot(e.id)
	if err != nil {
		return nil, err
	}
	defer version.Release()
	return version.Columns(), nil
}
