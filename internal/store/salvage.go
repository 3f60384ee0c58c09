package store

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/pb"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/badger/v4/y"
	"google.golang.org/protobuf/proto"

	"satchel/internal/list"
)

// SetAside returns the folder that the old store was moved to, if this Open found it beyond opening.
func (s *Store) SetAside() string {
	if s.disk.folder == nil {
		return ""
	}
	return s.disk.folder.setAside
}

// openAfresh moves a database that will not open out of the way, and starts an
// empty one. If that fails too, the fault is the computer's, so the old one is put back.
func (f *folder) openAfresh(name string, cause error) (*badger.DB, error) {
	aside := f.path("damaged-" + time.Now().Format("2006-01-02-150405.000"))
	if err := os.Rename(f.path(name), aside); err != nil {
		return nil, cause
	}
	db, err := f.openBadger(name, f.key)
	if err != nil {
		return nil, errors.Join(cause, os.RemoveAll(f.path(name)), os.Rename(aside, f.path(name)))
	}
	f.setAside = aside
	return db, nil
}

// checkTables finds, before Badger does, a table that is gone or whose key is. Over the first, Badger would fail with
// files left open, and Windows then refuses to move the folder aside. For the second it would make a new key, and panic on what that decrypts.
func checkTables(settings badger.Options) error {
	hasTables := len(filesEnding(settings.Dir, ".sst")) > 0
	var registry *badger.KeyRegistry
	if hasTables && len(settings.EncryptionKey) > 0 {
		var err error
		if registry, err = badger.OpenKeyRegistry(badger.KeyRegistryOptions{Dir: settings.Dir, ReadOnly: true, EncryptionKey: settings.EncryptionKey}); err != nil {
			return err
		}
		defer registry.Close()
	}
	file, err := os.Open(filepath.Join(settings.Dir, badger.ManifestFilename))
	if errors.Is(err, fs.ErrNotExist) && !hasTables {
		return nil
	}
	if err != nil {
		return err
	}
	defer file.Close()
	contents, _, err := badger.ReplayManifestFile(file, 0, settings)
	for id, listed := range contents.Tables {
		_, missing := os.Stat(table.NewFilename(id, settings.Dir))
		if missing == nil && registry != nil {
			_, missing = registry.DataKey(listed.KeyID)
		}
		err = errors.Join(err, missing)
	}
	return err
}

// verifyTables reads all the keys' blocks. Badger skips a damaged one without a
// word, so that a list would seem empty, or a deleted key would be back.
func verifyTables(db *badger.DB) (err error) {
	defer list.Recover(&err, "checking the store")
	return db.VerifyChecksum()
}

// hideBrokenTables finds the tables whose index is damaged. Badger panics on
// those, on a goroutine where nothing can recover. It renames them, after which
// Badger refuses to open if it needs one, and carries on if it was half written at a crash.
func hideBrokenTables(dir string) (hidden []string) {
	for _, path := range filesEnding(dir, ".sst") {
		if isBroken(path) && os.Rename(path, path+".broken") == nil {
			hidden = append(hidden, path+".broken")
		}
	}
	return hidden
}

// isBroken checks the end of a table: its index, the index's length, a checksum and the checksum's length.
func isBroken(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return false
	}
	end := info.Size()
	previous := func() []byte {
		var length [4]byte
		if _, err := file.ReadAt(length[:], max(end-4, 0)); err != nil {
			return nil
		}
		size := int64(binary.BigEndian.Uint32(length[:]))
		if end -= 4 + size; end < 0 {
			return nil
		}
		field := make([]byte, size)
		if _, err := file.ReadAt(field, end); err != nil {
			return nil
		}
		return field
	}
	var checksum pb.Checksum
	encoded, index := previous(), previous()
	return len(index) == 0 || proto.Unmarshal(encoded, &checksum) != nil || checksum.Algo != pb.Checksum_CRC32C || y.VerifyChecksum(index, &checksum) != nil
}
