package library

import (
	"context"
	"maps"
	"slices"

	"satchel/internal/list"
	"satchel/internal/query"
	"satchel/internal/source"
)

// chosenTypes are those that any value can be read as. The others need details that only a source can give.
var chosenTypes = []list.Type{list.Text, list.Number, list.Boolean, list.Date, list.Instant, list.Link, list.JSON, list.File, list.Image}

// checkType refuses a type that a column cannot be given. The empty type is Satchel's own choice.
func checkType(wanted list.Type) error {
	if wanted == "" || slices.Contains(chosenTypes, wanted) {
		return nil
	}
	return list.Problemf(list.Invalid, "A column cannot be given the type “%s”. Choose text, number, boolean, date, instant, link, file, image or json.", wanted)
}

// SetTypes replaces a list's overruled types. They apply to every read, and the copy stays as it is.
func (l *Library) SetTypes(ctx context.Context, name string, types map[string]list.Type) error {
	return l.amendFiles(ctx, name, func(e *entry) error {
		columns, err := l.storedColumns(e)
		if err != nil {
			return err
		}
		byID, err := typesByID(types, e.Types, columns)
		if err == nil {
			e.Types = withTypes(nil, byID)
		}
		return err
	})
}

// typesByID checks the wanted types and finds their columns.
func typesByID(wanted, earlier map[string]list.Type, columns []list.Column) (map[string]list.Type, error) {
	for _, chosen := range wanted {
		if err := checkType(chosen); err != nil {
			return nil, err
		}
	}
	return keyedByID(wanted, earlier, columns)
}

// keyedByID turns the titles among the keys into column IDs.
func keyedByID[T any](wanted, earlier map[string]T, columns []list.Column) (map[string]T, error) {
	byID := map[string]T{}
	for id, chosen := range wanted {
		// An earlier choice stands while its column is away, as after a clear.
		if _, isKnown := earlier[id]; !isKnown {
			at, err := query.FindColumn(columns, id)
			if err != nil {
				return nil, err
			}
			id = columns[at].ID
		}
		byID[id] = chosen
	}
	return byID, nil
}

func withTypes(earlier, changes map[string]list.Type) map[string]list.Type {
	types := merged(earlier, changes)
	maps.DeleteFunc(types, func(_ string, chosen list.Type) bool { return chosen == "" })
	return types
}

// findEditedColumns finds the columns that changes name in the copy or, if it has been looked at, in the source.
func (l *Library) findEditedColumns(e *entry, changes *Settings, found *source.Recognition) error {
	if len(changes.Types) == 0 && changes.Files == nil {
		return nil
	}
	columns, err := l.storedColumns(e)
	if err != nil {
		return err
	}
	if found != nil {
		columns = slices.Concat(found.Columns, columns)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if changes.Types, err = typesByID(changes.Types, e.Types, columns); err == nil {
		changes.Files, err = changes.Files.byColumnID(e.Files, columns)
	}
	return err
}

func (l *Library) storedColumns(e *entry) ([]list.Column, error) {
	version, err := l.storeOf(e).Snapshot(e.id)
	if err != nil {
		return nil, err
	}
	defer version.Release()
	return version.Columns(), nil
}
