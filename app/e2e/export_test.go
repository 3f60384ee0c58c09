//go:build window

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheWindowExportsAndCopies(t *testing.T) {
	source := serveAnimals(t)
	d := newDesktop(t)
	d.satchel("add", source.URL, "--name", "Animals")
	w := d.open()
	w.shows("badger")

	// The Help menu is the last, so this shows that the menus reach a page under the content policy.
	w.press("F10", "Left", "Up", "Return")
	w.shows("version")
	w.press("Escape")
	w.shows("badger", "version")

	w.search("spotted")
	w.shows("hyena", "badger")
	w.press("ctrl+e")
	w.shows("workbook")
	w.press("Down", "Return")
	d.eventually("the save dialog", func() bool {
		name, _ := d.try("xdotool", "getactivewindow", "getwindowname")
		return name == "Save"
	})
	var content []byte
	d.eventually("the file under its suggested name", func() bool {
		if len(d.windows()) > 1 {
			w.press("Return")
		}
		content, _ = os.ReadFile(filepath.Join(filepath.Dir(d.dataDir), "Animals.csv"))
		return content != nil
	})
	if string(content) != "\uFEFFid,name\n500,Spotted hyena\n" {
		t.Errorf("the file holds %q", content)
	}
	w.shows("hyena", "workbook")

	// The palette repeats text that it cannot find, which shows what was pasted.
	d.run("xdotool", "mousemove", "--window", w.id, "700", "178", "click", "1")
	w.press("ctrl+a", "ctrl+c")
	w.shows("copied")
	w.press("ctrl+k")
	w.shows("find a row")
	d.run("xdotool", "key", "ctrl+v", "type", " and more")
	d.eventually("the row to be pasted", func() bool {
		_, unmatched, _ := strings.Cut(w.text(), "matches")
		return strings.Contains(unmatched, "spotted hyena and more")
	})
}
