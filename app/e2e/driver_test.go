//go:build window

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

func (d *desktop) binary() string {
	binary := os.Getenv("SATCHEL_WINDOW_BIN")
	if binary == "" {
		d.t.Fatal("SATCHEL_WINDOW_BIN is not set. Run `go run ./build test window`.")
	}
	return binary
}

// satchel runs a command, which must succeed, and returns what it printed.
func (d *desktop) satchel(args ...string) string {
	d.t.Helper()
	return d.run(d.binary(), args...)
}

// windows returns the ids of the open windows.
func (d *desktop) windows() (ids []string) {
	listing, _ := d.try("wmctrl", "-l") // fails until there has been one
	for line := range strings.Lines(listing) {
		ids = append(ids, strings.Fields(line)[0])
	}
	return ids
}

// window is a running Satchel.
type window struct {
	*desktop
	program *process
	id      string
}

func (d *desktop) open() *window {
	d.t.Helper()
	w := &window{desktop: d, program: d.start(exec.Command(d.binary()))}
	d.eventually("the window to open", func() bool {
		if w.program.hasEnded() {
			d.t.Fatalf("Satchel ended at once: %v", w.program.ProcessState)
		}
		ids := d.windows()
		w.id = strings.Join(ids, "")
		return len(ids) == 1 && w.isActive()
	})
	return w
}

func (w *window) isActive() bool {
	name, _ := w.try("xdotool", "getactivewindow", "getwindowname")
	return name == "Satchel"
}

func (w *window) press(keys ...string) { w.run("xdotool", append([]string{"key"}, keys...)...) }

// search types into the search field. The shortcut goes round by the native menu,
// so on a busy machine the first letters can beat it to the page; then they are typed again.
func (w *window) search(words string) {
	w.t.Helper()
	w.eventually("the search field to take "+words, func() bool {
		w.run("xdotool", "key", "ctrl+f", "sleep", "0.3", "key", "ctrl+a", "type", words)
		return strings.Contains(w.text(), words)
	})
}

// text reads the window's pixels, enlarged because OCR misreads small type.
func (w *window) text() string {
	picture := filepath.Join(filepath.Dir(w.dataDir), "window.pgm")
	w.run("import", "-silent", "-window", w.id, "-filter", "triangle", "-resize", "200%", "-depth", "8", picture)
	return strings.ToLower(w.run("tesseract", picture, "-", "--psm", "11"))
}

// shows waits until the window shows the wanted text and none of the unwanted, in any case.
func (w *window) shows(wanted string, unwanted ...string) {
	w.t.Helper()
	w.eventually(fmt.Sprintf("the window to show %q and none of %q", wanted, unwanted), func() bool {
		text := w.text()
		shown := func(words string) bool { return strings.Contains(text, strings.ToLower(words)) }
		return shown(wanted) && !slices.ContainsFunc(unwanted, shown)
	})
}

func (w *window) size() (width, height int) {
	_, size, _ := strings.Cut(w.run("xdotool", "getwindowgeometry", w.id), "Geometry: ")
	if _, err := fmt.Sscanf(size, "%dx%d", &width, &height); err != nil {
		w.t.Fatal(err)
	}
	return width, height
}

func (w *window) becomes(width, height int) {
	w.t.Helper()
	w.eventually(fmt.Sprintf("the window to be %dx%d", width, height), func() bool {
		gotWidth, gotHeight := w.size()
		return gotWidth == width && gotHeight == height
	})
}

func (w *window) resize(width, height int) {
	w.run("wmctrl", "-i", "-r", w.id, "-e", fmt.Sprintf("0,-1,-1,%d,%d", width, height))
}

func (w *window) toggleMaximised() {
	w.run("wmctrl", "-i", "-r", w.id, "-b", "toggle,maximized_vert,maximized_horz") //nolint:misspell // X11's names
}

// close presses the title bar's close button.
func (w *window) close() { w.run("wmctrl", "-i", "-c", w.id) }

func (w *window) endsCleanly() {
	w.t.Helper()
	w.eventually("Satchel to end", func() bool { return w.program.hasEnded() && len(w.windows()) == 0 })
	if !w.program.ProcessState.Success() {
		w.t.Fatalf("Satchel ended badly: %v", w.program.ProcessState)
	}
}
