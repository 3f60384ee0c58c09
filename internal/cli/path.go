package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	// anchored matches an address that means the same in every folder.
	anchored = regexp.MustCompile(`(?i)^([a-z][a-z\d+.-]*://|file:|["'~]|\\\\)`)
	fileName = regexp.MustCompile(`(?i)\.(csv|tsv|txt|xls[xm]?|jsonl?|ndjson|gz)$`)
)

// absolute makes a relative path absolute, since the Satchel that reads it may run in another folder.
// Anything else, such as example.com/parts.csv, is left as it is.
func absolute(address string) (string, error) {
	if address == "" || anchored.MatchString(address) || filepath.IsAbs(address) {
		return address, nil
	}
	first, _, _ := strings.Cut(filepath.ToSlash(address), "/")
	if _, err := os.Stat(first); err != nil && !fileName.MatchString(first) {
		return address, nil //nolint:nilerr // What is not here is a host's name.
	}
	return filepath.Abs(address)
}
