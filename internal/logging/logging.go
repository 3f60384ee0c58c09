// Package logging keeps a small, private record of what Satchel did. An error's
// text may quote an address, a secret or a cell, so only its kind is ever written.
package logging

import (
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"gopkg.in/natefinch/lumberjack.v2"

	"satchel/internal/list"
)

// Folder is where the logs are, in the data folder.
const Folder = "logs"

const (
	megabytesPerFile = 1
	olderFiles       = 3
)

// Log is safe for concurrent use. A line that cannot be written is dropped.
type Log struct {
	*slog.Logger
	file *lumberjack.Logger
}

// Path returns the newest log of a data folder.
func Path(dataDir string) string { return filepath.Join(dataDir, Folder, "satchel.log") }

// Open touches no file until the first line. Only the process that holds the data folder may write.
func Open(dataDir string) *Log {
	file := &lumberjack.Logger{Filename: Path(dataDir), MaxSize: megabytesPerFile, MaxBackups: olderFiles}
	return &Log{slog.New(slog.NewTextHandler(file, nil)), file}
}

// Close releases the file.
func (l *Log) Close() error { return l.file.Close() }

// Cause describes an error without its text. For nil it adds nothing to a line.
func Cause(err error) slog.Attr {
	if err == nil {
		return slog.Attr{}
	}
	details := []any{"cause", list.CauseOf(err), "chain", strings.Join(typesIn(err), " ")}
	if number, found := errors.AsType[syscall.Errno](err); found {
		details = append(details, "system", number.Error())
	}
	if crash, found := errors.AsType[*list.PanicError](err); found {
		details = append(details, "panic", kindOf(crash), "stack", crash.Stack)
	}
	return slog.Group("problem", details...)
}

func typesIn(err error) []string {
	types := []string{fmt.Sprintf("%T", err)}
	inner := []error{errors.Unwrap(err)}
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		inner = joined.Unwrap()
	}
	for _, next := range inner {
		if next != nil {
			types = append(types, typesIn(next)...)
		}
	}
	return types
}

// kindOf quotes only the runtime's own words.
func kindOf(crash *list.PanicError) string {
	if failure, isRuntime := crash.Value.(runtime.Error); isRuntime {
		return failure.Error()
	}
	return fmt.Sprintf("%T", crash.Value)
}
