package auth

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zalando/go-keyring"
)

// partSize fits Windows' 2,560 bytes, and macOS's 4,096 for a whole command once it is encoded again.
const partSize = 2000

// vault stores values of any length in a keychain's small entries. A value's own entry holds a
// head and the first part. It is written last, so a write that fails leaves the old value whole.
type vault struct {
	service string
	entries keyring.Keyring
}

// head says which of two sets of entries holds the further parts, and how many there are.
type head struct {
	set, more int
	first     string
}

type systemEntries struct{}

func (systemEntries) Get(service, name string) (string, error) { return keyring.Get(service, name) }
func (systemEntries) Set(service, name, value string) error    { return keyring.Set(service, name, value) }
func (systemEntries) Delete(service, name string) error        { return keyring.Delete(service, name) }
func (systemEntries) DeleteAll(service string) error           { return keyring.DeleteAll(service) }

func systemVault(service string) vault { return vault{service, systemEntries{}} }

func partName(name string, set, index int) string { return fmt.Sprintf("%s #%d.%d", name, set, index) }

// head is the zero value for an entry that is missing or not Satchel's.
func (v vault) head(name string) (h head, err error) {
	text, err := v.entries.Get(v.service, name)
	if err != nil {
		return h, unlessMissing(err)
	}
	_, _ = fmt.Sscanf(text, "%d %d %s", &h.set, &h.more, &h.first)
	return h, nil
}

func (v vault) read(name string) (string, error) {
	h, err := v.head(name)
	if err != nil {
		return "", err
	}
	parts := []string{h.first}
	for i := range h.more {
		part, err := v.entries.Get(v.service, partName(name, h.set, i))
		if err != nil {
			return "", unlessMissing(err)
		}
		parts = append(parts, part)
	}
	value, err := base64.StdEncoding.DecodeString(strings.Join(parts, ""))
	if err != nil {
		return "", err
	}
	return string(value), nil
}

func (v vault) write(name, value string) error {
	if value == "" {
		return v.erase(name)
	}
	old, err := v.head(name)
	if err != nil {
		return err
	}
	set := 1 - old.set
	parts := slices.Collect(slices.Chunk(base64.StdEncoding.AppendEncode(nil, []byte(value)), partSize))
	for i, part := range parts[1:] {
		if err := v.entries.Set(v.service, partName(name, set, i), string(part)); err != nil {
			return err
		}
	}
	if err := v.entries.Set(v.service, name, fmt.Sprintf("%d %d %s", set, len(parts)-1, parts[0])); err != nil {
		return err
	}
	_ = v.sweep(name, old.set) // the value is saved, and erase sweeps again
	return nil
}

func (v vault) erase(name string) error {
	if err := unlessMissing(v.entries.Delete(v.service, name)); err != nil {
		return err
	}
	return errors.Join(v.sweep(name, 0), v.sweep(name, 1))
}

func (v vault) sweep(name string, set int) error {
	for i := 0; ; i++ {
		if err := v.entries.Delete(v.service, partName(name, set, i)); err != nil {
			return unlessMissing(err)
		}
	}
}

func unlessMissing(err error) error {
	if errors.Is(err, keyring.ErrNotFound) {
		return nil
	}
	return err
}
