package store

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"

	"satchel/internal/list"
)

// format is the version of everything in the store.
const format = 1

// ErrLocked says that another process has the store open.
var ErrLocked = errors.New("another Satchel is using this data folder")

// disk is Badger, set up for a laptop and reduced to the calls that the store needs.
type disk struct {
	db *badger.DB
	// Badger fails writes while it drops a prefix, so they wait here instead.
	dropping sync.RWMutex

	idsMu            sync.Mutex
	nextID, leaseEnd objectID
}

// entry is a key to set, or to delete if the value is nil.
type entry struct{ key, value []byte }

func openDisk(dir string) (*disk, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, cannotOpen(dir, err)
	}
	if err := checkFormat(dir); err != nil {
		return nil, err
	}
	settings := laptopOptions(dir)
	db, err := badger.Open(settings)
	// A crash can leave an empty log file, which fails one Open and is mended by it.
	for attempt := 0; err != nil && attempt < 3 && strings.Contains(err.Error(), "Create a new file"); attempt++ {
		db, err = badger.Open(settings)
	}
	switch {
	case err == nil:
		return &disk{db: db}, nil
	case strings.Contains(err.Error(), "Another process is using this Badger database"):
		return nil, ErrLocked
	default:
		return nil, cannotOpen(dir, err)
	}
}

func laptopOptions(dir string) badger.Options {
	return badger.DefaultOptions(dir).
		WithLogger(nil).WithMetricsEnabled(false).WithDetectConflicts(false).
		WithSyncWrites(true).
		WithMemTableSize(16 << 20).WithNumMemtables(2).WithNumCompactors(2).
		WithBaseTableSize(8 << 20).WithBaseLevelSize(256 << 20).
		WithValueLogFileSize(16 << 20).
		// Blocks arrive compressed, and are cached after decoding.
		WithCompression(options.None).WithBlockCacheSize(0)
}

// checkFormat reads a plain file, so that a newer store is refused before Badger touches it.
func checkFormat(dir string) error {
	path := filepath.Join(dir, "FORMAT")
	text, _ := os.ReadFile(path)
	found, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil {
		if err := os.WriteFile(path, []byte(strconv.Itoa(format)+"\n"), 0o600); err != nil {
			return cannotOpen(dir, err)
		}
	} else if found > format {
		return list.Problemf(list.Storage, "The copies in %s were stored by a newer Satchel, and have been left as they are. Install the newer version to open them.", dir)
	}
	return nil
}

func cannotOpen(dir string, err error) error {
	return list.Problemf(list.Storage, "Satchel cannot open its copies in %s (%v). Check that the disk has room and that you may write there.", dir, err).Because(err)
}

func cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return list.Problemf(list.Storage, "Satchel cannot write to its data folder (%v). Check that the disk has room, then try again.", err).Because(err)
}

func (d *disk) close() error { return cannotWrite(d.db.Close()) }

// read returns the key's value, or nil if there is none.
func (d *disk) read(key []byte) (value []byte, err error) {
	err = d.db.View(func(txn *badger.Txn) error {
		item, err := txn.Get(key)
		if err == nil {
			value, err = item.ValueCopy(nil)
		}
		return err
	})
	if err != nil && !errors.Is(err, badger.ErrKeyNotFound) {
		return nil, damaged(err)
	}
	return value, nil
}

// write makes the entries durable. A few small ones go in one transaction;
// megabytes are split over several, in order.
func (d *disk) write(entries ...entry) error {
	d.dropping.RLock()
	defer d.dropping.RUnlock()
	batch := d.db.NewWriteBatch()
	defer batch.Cancel()
	for _, e := range entries {
		var err error
		if e.value == nil {
			err = batch.Delete(e.key)
		} else {
			err = batch.Set(e.key, e.value)
		}
		if err != nil {
			return cannotWrite(err)
		}
	}
	return cannotWrite(batch.Flush())
}

// each visits the entries under a prefix, in key order. The slices last only for the call.
func (d *disk) each(prefix []byte, visit func(key, value []byte)) error {
	err := d.db.View(func(txn *badger.Txn) error {
		entries := txn.NewIterator(badger.IteratorOptions{Prefix: prefix})
		defer entries.Close()
		for entries.Rewind(); entries.Valid(); entries.Next() {
			item := entries.Item()
			if err := item.Value(func(value []byte) error { visit(item.Key(), value); return nil }); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return damaged(err)
	}
	return nil
}

// deleteUnder deletes keys cheaply; their space comes back at some later compaction.
func (d *disk) deleteUnder(prefixes ...[]byte) error {
	var deletions []entry
	for _, prefix := range prefixes {
		err := d.each(prefix, func(key, _ []byte) { deletions = append(deletions, entry{key: append([]byte(nil), key...)}) })
		if err != nil {
			return err
		}
	}
	return d.write(deletions...)
}

// dropUnder deletes keys and frees their space now, at the price of pausing the database.
func (d *disk) dropUnder(prefixes ...[]byte) error {
	d.dropping.Lock()
	defer d.dropping.Unlock()
	return cannotWrite(d.db.DropPrefix(prefixes...))
}
