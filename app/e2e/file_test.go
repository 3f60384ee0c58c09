//go:build window

package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheWindowAddsAChosenFile(t *testing.T) {
	d := newDesktop(t)
	path := filepath.Join(t.TempDir(), "animals.csv")
	if err := os.WriteFile(path, []byte("id,name\n1,Spotted hyena\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	w := d.open()
	w.shows("take your lists")
	w.press("Tab", "Tab", "Return")
	d.eventually("the open dialog", func() bool {
		name, _ := d.try("xdotool", "getactivewindow", "getwindowname")
		return name == "Choose a file"
	})
	d.run("xdotool", "key", "ctrl+l", "sleep", "0.5", "type", path)
	d.eventually("the dialog to close", func() bool {
		if len(d.windows()) == 1 {
			return true
		}
		d.run("xdotool", "key", "Return", "sleep", "1")
		return false
	})
	w.shows("hyena")
}
