package logging

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"satchel/internal/list"
)

func crash() (err error) {
	defer list.Recover(&err, "testing")
	panic("marker")
}

func TestAnErrorIsLoggedWithoutItsText(t *testing.T) {
	dir := t.TempDir()
	log := Open(dir)
	defer log.Close()
	log.Error("failed", Cause(errors.Join(crash(), fmt.Errorf("marker: %w", syscall.ENOSPC))))
	text, _ := os.ReadFile(Path(dir))
	if line := string(text); strings.Contains(line, "marker") || !strings.Contains(line, "logging.crash:") || !strings.Contains(line, syscall.ENOSPC.Error()) {
		t.Errorf("the log says %q", line)
	}
}

func TestLogsAreRotatedAndPrivate(t *testing.T) {
	dir := t.TempDir()
	log := Open(dir)
	defer log.Close()
	for range 15 {
		log.Info(strings.Repeat("x", 100_000))
	}
	files, _ := filepath.Glob(filepath.Join(dir, Folder, "*"))
	if len(files) != 2 {
		t.Fatalf("got %v", files)
	}
	for _, path := range files {
		if info, _ := os.Stat(path); info.Size() > 1<<20 || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("%s has %d bytes and mode %v", path, info.Size(), info.Mode())
		}
	}
}
