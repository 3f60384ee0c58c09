package library

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/dustin/go-humanize"

	"satchel/internal/list"
	"satchel/internal/logging"
)

// checkFolder, like the other checks in this file, needs no open library.
func checkFolder(dir string) []Finding {
	probe, err := os.CreateTemp(dir, settingsFile+".probe-")
	if err == nil {
		err = errors.Join(probe.Close(), os.Remove(probe.Name()))
	}
	if err != nil {
		return []Finding{{"folder", LevelProblem, fmt.Sprintf("Nothing can be written in %s (%v).", dir, err), "Make it a folder that you may write to, or name another with --data."}}
	}
	return append([]Finding{{"folder", LevelOK, dir + " can be written to.", ""}}, checkPermissions(dir)...)
}

func checkPermissions(dir string) (findings []Finding) {
	if runtime.GOOS == "windows" {
		return nil // It has no modes.
	}
	for _, name := range []string{storeFolder, settingsFile, backupFile, placesFile, logging.Folder} {
		path := filepath.Join(dir, name)
		if info, err := os.Stat(path); err == nil && info.Mode().Perm()&^privateFolder != 0 {
			findings = append(findings, Finding{"permissions", LevelWarning, path + " is not private.", fmt.Sprintf("Run: chmod go-rwx %q", path)})
		}
	}
	if findings == nil {
		return []Finding{{"permissions", LevelOK, "Only you can read Satchel's files.", ""}}
	}
	return findings
}

func checkSettings(dir string) []Finding {
	finding := Finding{"settings", LevelOK, "The file and its backup are intact.", ""}
	_, text, fault, err := findSettings(dir)
	_, _, backupErr := readSettings(filepath.Join(dir, backupFile))
	switch {
	case err != nil:
		finding = Finding{"settings", LevelProblem, "They cannot be used.", list.AsProblem(err).Message}
	case text == nil:
		finding.Message = "None have been saved yet."
	case fault != nil:
		finding = Finding{"settings", LevelWarning, "The file is damaged or missing, but its backup is intact.", "Close Satchel and start it again, which restores the file."}
	case backupErr != nil:
		finding = Finding{"settings", LevelWarning, "The file is intact, but has no usable backup.", "See that the disk has room, and start Satchel again."}
	}
	findings := []Finding{finding}
	for _, path := range pathsStarting(dir, damagedSettings) {
		findings = append(findings, Finding{"settings", LevelWarning, "A damaged settings file is kept as " + path + ".", "Delete it once you have seen that all your lists are there."})
	}
	return findings
}

func checkSetAside(dir string) (findings []Finding) {
	for _, path := range pathsStarting(filepath.Join(dir, storeFolder), damagedStore) {
		findings = append(findings, Finding{
			"set aside", LevelWarning, fmt.Sprintf("Copies that could not be opened take %s in %s.", humanize.Bytes(uint64(folderBytes(path))), path),
			"Delete that folder once your lists have been copied again.",
		})
	}
	return findings
}
