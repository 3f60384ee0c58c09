package library

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"satchel/internal/list"
)

const (
	// backupFile follows every save, so that it never holds what was erased or encrypted since.
	backupFile = settingsFile + ".backup"
	// These begin the names of what was found damaged and kept.
	damagedSettings = settingsFile + ".damaged-"
	damagedStore    = "damaged-"
)

var errDamagedSettings = errors.New("the settings are damaged")

// findSettings reads the settings file or, if that is damaged or missing, its backup. It writes nothing.
// The text is nil in a new data folder, and fault says why the backup was used.
func findSettings(dir string) (saved savedLibrary, text []byte, fault, err error) {
	saved, text, fault = readSettings(filepath.Join(dir, settingsFile))
	isMissing := errors.Is(fault, fs.ErrNotExist)
	if !isMissing && !errors.Is(fault, errDamagedSettings) {
		return saved, text, nil, fault
	}
	saved, text, err = readSettings(filepath.Join(dir, backupFile))
	switch {
	case err == nil:
		return saved, text, fault, nil
	case !isMissing:
		err = fault
	case errors.Is(err, fs.ErrNotExist):
		err = nil
	}
	return savedLibrary{}, nil, nil, err
}

// loadSettings mends the settings file from its backup, or the backup from the file.
func (l *Library) loadSettings() (savedLibrary, error) {
	saved, text, fault, err := findSettings(l.dir)
	if err != nil || text == nil {
		return saved, err
	}
	if fault == nil {
		backUp(l.dir, text)
		return saved, nil
	}
	path := filepath.Join(l.dir, settingsFile)
	alert := Alert{Kind: alertSettings, Title: "Your settings were restored.", Message: "The settings file was missing, so Satchel went back to its last good copy."}
	if errors.Is(fault, errDamagedSettings) {
		kept := filepath.Join(l.dir, damagedSettings+l.now().Format("2006-01-02-150405.000"))
		if err := os.Rename(path, kept); err != nil {
			return saved, list.Problemf(list.Storage, "%s is damaged, and could not be moved aside (%v). Move it away yourself, and its last good copy is used.", path, err).Because(err)
		}
		alert.Message = "The settings file was damaged, so Satchel went back to its last good copy. The damaged file is kept as " + kept + "."
	}
	_ = replaceFile(path, text) // On a full disk the backup serves again next time.
	l.raise(alert)
	return saved, nil
}

// backUp would rather leave no backup than one that is behind.
func backUp(dir string, text []byte) {
	path := filepath.Join(dir, backupFile)
	if old, _ := os.ReadFile(path); !bytes.Equal(old, text) && replaceFile(path, text) != nil {
		_ = os.Remove(path)
	}
}
