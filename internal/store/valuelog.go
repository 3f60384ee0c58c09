package store

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dgraph-io/badger/v4/y"
)

// What the store has to know of Badger's value logs, and of the file in which it counts their dead bytes.
const (
	logHeaderSize = 20
	tallyFile     = "DISCARD"
	tallyFileSize = 1 << 20
	tallySize     = 16
)

// tally is how many bytes of one value log are dead.
type tally struct{ log, dead uint64 }

func logPath(dir string, number uint64) string {
	return filepath.Join(dir, fmt.Sprintf("%06d.vlog", number))
}

func newestLog(dir string) (newest uint64) {
	for _, path := range filesEnding(dir, ".vlog") {
		number, _ := strconv.ParseUint(strings.TrimSuffix(filepath.Base(path), ".vlog"), 10, 32)
		newest = max(newest, number)
	}
	return newest
}

// readTallies returns the tallies in the file's order, and the file's size.
func readTallies(dir string) (tallies []tally, size int) {
	data, _ := os.ReadFile(filepath.Join(dir, tallyFile))
	for slot := range slices.Chunk(data, tallySize) {
		if len(slot) < tallySize || binary.BigEndian.Uint64(slot) == 0 {
			break
		}
		tallies = append(tallies, tally{binary.BigEndian.Uint64(slot), binary.BigEndian.Uint64(slot[8:])})
	}
	return tallies, len(data)
}

// mendTallies drops the tallies that cannot be true. They have no checksum, and Badger panics or spins on them.
func mendTallies(dir string) error {
	tallies, size := readTallies(dir)
	var sound []byte
	seen := map[uint64]bool{}
	for _, t := range tallies {
		if t.log <= math.MaxUint32 && t.dead <= math.MaxUint32 && !seen[t.log] {
			sound, seen[t.log] = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(sound, t.log), t.dead), true
		}
	}
	if size%tallyFileSize == 0 && len(sound) == len(tallies)*tallySize {
		return nil
	}
	path := filepath.Join(dir, tallyFile)
	if err := os.WriteFile(path, sound, 0o600); err != nil {
		return err
	}
	return os.Truncate(path, int64(len(sound)/tallyFileSize+1)*tallyFileSize)
}

// nextToRewrite returns the live bytes of the log that Badger would rewrite next, if any. It steers Badger away from
// damaged logs: it would stop reading at the damage and delete the file, with the other lists' values that follow.
func nextToRewrite(dir string) (live int64, found bool) {
	tallies, _ := readTallies(dir)
	newest := newestLog(dir)
	for {
		next := -1
		for i, t := range tallies {
			if t.dead > 0 && (next < 0 || t.dead > tallies[next].dead) {
				next = i
			}
		}
		if next < 0 || tallies[next].log == newest {
			return 0, false
		}
		data, err := os.ReadFile(logPath(dir, tallies[next].log))
		if err != nil && !os.IsNotExist(err) {
			return 0, false
		}
		if err == nil && isWholeLog(data) {
			return max(0, int64(len(data))-int64(tallies[next].dead)), true
		}
		if tallies[next].dead = 0; err == nil && zeroTally(dir, next) != nil {
			return 0, false
		}
	}
}

func zeroTally(dir string, place int) error {
	file, err := os.OpenFile(filepath.Join(dir, tallyFile), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = file.WriteAt(make([]byte, 8), int64(place)*tallySize+8)
	return err
}

// isWholeLog checks each entry: two flag bytes, the lengths of key and value, an expiry, the key, the value and a checksum.
func isWholeLog(data []byte) bool {
	for rest := data[min(logHeaderSize, len(data)):]; slices.ContainsFunc(rest, func(b byte) bool { return b != 0 }); {
		end := 2
		var fields [3]uint64
		for i := range fields {
			var width int
			if fields[i], width = binary.Uvarint(rest[min(end, len(rest)):]); width <= 0 || fields[i] > uint64(len(rest)) {
				return false
			}
			end += width
		}
		end += int(fields[0] + fields[1])
		if end+crc32.Size > len(rest) || crc32.Checksum(rest[:end], y.CastagnoliCrcTable) != binary.BigEndian.Uint32(rest[end:]) {
			return false
		}
		rest = rest[end+crc32.Size:]
	}
	return true
}
