package store_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"satchel/internal/store"
	st "satchel/internal/store/storetest"
)

func holds(t *testing.T, dir, text string) (found bool) {
	t.Helper()
	st.Must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(path)
			found = found || bytes.Contains(content, []byte(text))
		}
		return err
	}))
	return found
}

func keyOf(fill byte) store.Options {
	return store.Options{Key: func() ([]byte, error) { return bytes.Repeat([]byte{fill}, store.KeySize), nil }}
}

func TestEncryptionGoesOnAndOffAndKeepsTheRows(t *testing.T) {
	// A block this small is stored as it is, so the marker shows unless it is encrypted.
	const marker = "Zq7Kx2"
	dir, rows := t.TempDir(), []st.Row{{"id": "1", "note": marker}}
	s, err := store.Open(dir, keyOf(1))
	st.Must(t, err)
	st.Publish(t, s, "a", byID, st.Batch(rows))
	if !holds(t, dir, marker) {
		t.Fatal("the marker cannot be seen even in a plain store")
	}
	key, _ := keyOf(1).Key()
	st.Must(t, s.SetKey(key))
	st.Publish(t, s, "b", byID, st.Batch(rows))
	if holds(t, dir, marker) || !s.IsEncrypted() {
		t.Error("the marker can be seen in the encrypted store")
	}
	st.Must(t, s.Close())

	if _, err := store.Open(dir, keyOf(2)); !errors.Is(err, store.ErrWrongKey) {
		t.Errorf("another key gave %v", err)
	}
	s, err = store.Open(dir, keyOf(1))
	st.Must(t, err)
	st.Same(t, st.Current(t, s, "a"), rows)
	st.Must(t, s.SetKey(nil))
	st.Must(t, s.Close())

	s, err = store.Open(dir, store.Options{})
	st.Must(t, err)
	defer s.Close()
	st.Same(t, st.Current(t, s, "b"), rows)
}
