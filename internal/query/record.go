package query

import (
	"context"

	"satchel/internal/list"
	"satchel/internal/store"
)

// FindRecord returns the row with this ID, in full.
func FindRecord(v *store.Version, rowID string) (Record, error) {
	everything := &Result{version: v}
	position, err := everything.Locate(rowID)
	if err != nil {
		return Record{}, err
	}
	if position < 0 {
		return Record{}, list.Problemf(list.NotFound, "This row is no longer in the list.")
	}
	record := Record{ID: rowID, Fields: []Field{}}
	err = everything.Each(context.Background(), position, 1, func(cells [][]byte) error {
		for i, column := range v.Columns() {
			record.Fields = append(record.Fields, Field{Column: column, Values: list.Values(cells[i])})
		}
		return nil
	})
	return record, err
}

// RowIDOfKey returns the ID that the row with this key has, if the list holds it and its key is sound.
func RowIDOfKey(v *store.Version, key string) string { return store.RowID(v.IdentityOfKey(key)) }
