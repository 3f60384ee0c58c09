package store

import (
	"encoding/json"
	"fmt"
)

// SaveNote keeps a small value beside a list's copy, as JSON.
func (s *Store) SaveNote(id, name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("encoding the note %s: %w", name, err)
	}
	return s.disk.write(entry{noteKey(id, name), encoded})
}

// LoadNote reads what SaveNote kept.
func (s *Store) LoadNote(id, name string, into any) (found bool, err error) {
	encoded, err := s.disk.read(noteKey(id, name))
	if err != nil || encoded == nil {
		return false, err
	}
	if err := json.Unmarshal(encoded, into); err != nil {
		return false, damaged(err)
	}
	return true, nil
}
