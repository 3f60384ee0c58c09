package store

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
)

// flushKey exists only to be dropped, which is the one way to make Badger flush and compact.
var flushKey = []byte("flush")

var deadKey = []byte("dead")

func (d *disk) loadDead() {
	stored, _ := d.read(deadKey) // without it, space comes back later
	dead, _ := binary.Varint(stored)
	d.dead.Store(dead)
}

// Below this much garbage, freeing the space at once is not worth pausing the database.
const dropThreshold = 8 << 20

// remove deletes keys that take size bytes. Small removals add up until one frees the space of all.
func (d *disk) remove(size int64, prefixes ...[]byte) error {
	var err error
	if d.dead.Add(size) < dropThreshold {
		err = d.deleteUnder(prefixes...)
	} else if err = d.dropUnder(prefixes...); err == nil {
		d.dead.Store(0)
	}
	if err != nil {
		return err
	}
	return d.write(entry{deadKey, binary.AppendVarint(nil, d.dead.Load())})
}

// dropUnder deletes keys and frees their space now, at the price of pausing the database.
func (d *disk) dropUnder(prefixes ...[]byte) error {
	if err := d.write(entry{flushKey, []byte{0}}); err != nil {
		return err
	}
	d.dropping.Lock()
	defer d.dropping.Unlock()
	if d.folder == nil {
		return cannotWrite(d.db.DropPrefix(prefixes...))
	}
	if err := d.folder.needRoom(min(roomToCompact, 2*d.roomToFlush()+d.tableBytes())); err != nil {
		return err
	}
	// Badger notes which values are dead only as it compacts a table, so the keys must be in one first.
	if err := errors.Join(d.db.DropPrefix(flushKey), d.db.DropPrefix(prefixes...)); err != nil {
		return cannotWrite(err)
	}
	d.logged.Store(0)
	d.rewriteLogs()
	if d.folder.free() > 2*smallReserve {
		d.folder.reserve(smallReserve)
	}
	return nil
}

// rewriteLogs deletes the value logs that are largely dead, moving what lives in them.
// Whatever stops it, nothing is lost, and the next drop goes on. The caller holds d.dropping.
func (d *disk) rewriteLogs() {
	for err := error(nil); err == nil; {
		deadShare := 0.3
		if d.folder.free() < 4*valueLogSize {
			deadShare = 0.98 // there is no room to move anything
		}
		// A read that has found its key must not lose the file before it has the value.
		d.swapping.Lock()
		err = d.db.RunValueLogGC(deadShare)
		d.swapping.Unlock()
	}
}

// fileBytes returns about how much Badger's files take.
func (d *disk) fileBytes() int64 {
	logs, _ := filepath.Glob(filepath.Join(d.db.Opts().Dir, "*.vlog"))
	size := d.tableBytes()
	for _, log := range logs {
		if info, err := os.Stat(log); err == nil {
			size += info.Size()
		}
	}
	return size
}
