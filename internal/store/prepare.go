package store

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// A clean close leaves an empty file with this ending, named after the length of Badger's MANIFEST.
const sealEnding = ".closed"

// filesEnding is not a glob, since the folder's own name may hold brackets.
func filesEnding(dir, ending string) (paths []string) {
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		if file.Type().IsRegular() && strings.HasSuffix(file.Name(), ending) {
			paths = append(paths, filepath.Join(dir, file.Name()))
		}
	}
	return paths
}

func fileSize(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// seal is a precaution, so failing to is no error.
func seal(dir string) {
	name := strconv.FormatInt(fileSize(filepath.Join(dir, "MANIFEST")), 10) + sealEnding
	_ = os.WriteFile(filepath.Join(dir, name), nil, 0o600)
}

// breakSeal refuses a MANIFEST that has been cut short, on which Badger would delete the tables that it no longer names.
func breakSeal(dir string) error {
	for _, path := range filesEnding(dir, sealEnding) {
		length, _ := strconv.ParseInt(strings.TrimSuffix(filepath.Base(path), sealEnding), 10, 64)
		if fileSize(filepath.Join(dir, "MANIFEST")) < length {
			return errors.New("its list of tables is cut short")
		}
		// Badger cuts the newest log at its first damaged value, as after a crash. There was none, so it gets an empty one.
		if err := errors.Join(os.WriteFile(logPath(dir, newestLog(dir)+1), make([]byte, logHeaderSize), 0o600), os.Remove(path)); err != nil {
			return err
		}
	}
	return nil
}

// prepare mends what would make Badger refuse a database that is otherwise of use.
func prepare(dir string) error {
	err := errors.Join(breakSeal(dir), mendTallies(dir))
	for _, path := range filesEnding(dir, ".mem") {
		if info, statErr := os.Stat(path); statErr == nil && info.Size() < logHeaderSize {
			err = errors.Join(err, os.Remove(path))
		}
	}
	// These stay, so that their numbers are not given to other values.
	for _, path := range filesEnding(dir, ".vlog") {
		if info, statErr := os.Stat(path); statErr == nil && info.Size() < logHeaderSize {
			err = errors.Join(err, os.WriteFile(path, make([]byte, logHeaderSize), 0o600))
		}
	}
	return err
}

// checkAccess finds a file that is forbidden, or held by another program. That is no damage.
func checkAccess(dir string) error {
	for _, path := range filesEnding(dir, "") {
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return err
		}
		_ = file.Close()
	}
	return nil
}

// isPassing reports whether the computer is at fault rather than the files. Badger keeps only the text of a cause.
func isPassing(err error) bool {
	return slices.ContainsFunc(passingCauses, func(cause syscall.Errno) bool { return strings.Contains(err.Error(), cause.Error()) })
}
