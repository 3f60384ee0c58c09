package main

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"satchel/internal/version"
)

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func onLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("this uses Linux's own programs")
	}
}

func TestATargetOfAnotherSystemIsRefusedByName(t *testing.T) {
	if _, err := chooseTargets([]string{"zip", "dmg"}, "linux"); err == nil || !strings.Contains(err.Error(), "dmg") {
		t.Errorf("got %v", err)
	}
	if chosen, err := chooseTargets([]string{"zip", "deb"}, "linux"); err != nil || stepNames(chosen) != "deb zip" {
		t.Errorf("got %q, %v", stepNames(chosen), err)
	}
}

func TestReleaseNumbers(t *testing.T) {
	for given, want := range map[string]string{"": version.Number, "v1.2.3": "1.2.3", "1.2": "", "1.2.3-rc1": ""} {
		t.Setenv("SATCHEL_VERSION", given)
		if got, err := releaseNumber(); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v", given, got, err)
		}
	}
	if !strings.Contains(read(t, "../wails.json"), `"productVersion": "`+version.Number+`"`) {
		t.Error("wails.json names another version")
	}
}

func TestDependenciesFollowTheLibraries(t *testing.T) {
	libraries := []string{"libgtk-3.so.0", "libc.so.6", "libgdk-3.so.0"}
	if got, _ := dependencies("deb", libraries, "2.34"); strings.Join(got, ", ") != "ca-certificates, libc6 (>= 2.34), libgtk-3-0" {
		t.Errorf("deb: got %q", got)
	}
	if got, _ := dependencies("rpm", libraries, "2.34"); !slices.Contains(got, "libgtk-3.so.0()(64bit)") {
		t.Errorf("rpm: got %q", got)
	}
	if _, err := dependencies("deb", []string{"libnew.so.1"}, "2.34"); err == nil {
		t.Error("a library of no known package was let through")
	}
}

func TestNoticesHoldTheTermsOfWhatIsUsed(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{"LICENSE": "own", "a/COPYING.txt": "borrowed", "a/b/license.go": "code", "c/LICENSE": "unused"} {
		write(t, filepath.Join(root, name), text)
	}
	got, err := licenceTexts(root, []string{filepath.Join(root, "a", "b")})
	if err != nil || got != "--- LICENSE ---\n\nown\n--- a/COPYING.txt ---\n\nborrowed\n" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := formatNotices([]component{{Name: "bare"}}); err == nil {
		t.Error("a component with no terms was let through")
	}
}

func TestTheMacBundleHasItsVersionAndIcon(t *testing.T) {
	bundle := t.TempDir()
	if err := (&project{root: "..", release: "1.2.3"}).describeBundle(bundle); err != nil {
		t.Fatal(err)
	}
	if plist := read(t, bundle, "Contents/Info.plist"); strings.Contains(plist, "@") || !strings.Contains(plist, ">1.2.3<") {
		t.Errorf("got %s", plist)
	}
	icon := read(t, bundle, "Contents/Resources/satchel.icns")
	if icon[:4] != "icns" || int(binary.BigEndian.Uint32([]byte(icon[4:8]))) != len(icon) || icon[17:20] != "PNG" {
		t.Errorf("the icon begins %q", icon[:20])
	}
}

func TestTheTarballInstallsUpgradesAndRemovesAndTheListsStay(t *testing.T) {
	onLinux(t)
	staged, packages, home := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "my 100% home")
	t.Setenv("HOME", home)
	t.Setenv("XDG_DATA_HOME", "")
	shell := func(script string) string {
		t.Helper()
		run := exec.Command("sh", "-ec", script)
		run.Dir = packages
		out, err := run.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", script, err, out)
		}
		return string(out)
	}
	write(t, filepath.Join(home, ".local/share/satchel/lists"), "mine")
	write(t, filepath.Join(staged, installScript), read(t, "installer", installScript))
	write(t, filepath.Join(staged, "share/applications/satchel.desktop"), read(t, "installer/satchel.desktop"))
	for _, release := range []string{"old", "new"} {
		write(t, filepath.Join(staged, "bin/satchel"), "#!/bin/sh\necho "+release)
		if err := writeTar(filepath.Join(packages, release+".tar.gz"), staged, release); err != nil {
			t.Fatal(err)
		}
	}
	if err := writeChecksums(packages); err != nil {
		t.Fatal(err)
	}
	shell("sha256sum --check --strict " + checksumsFile)
	for _, release := range []string{"old", "new"} {
		shell("tar xf " + release + ".tar.gz; " + release + "/install.sh")
		if got := shell(`"$HOME/.local/bin/satchel"`); got != release+"\n" {
			t.Errorf("after installing %s: got %q", release, got)
		}
	}
	if entry := read(t, home, ".local/share/applications/satchel.desktop"); !strings.Contains(entry, `my 100%% home/.local/bin/satchel"`) {
		t.Errorf("the desktop entry is %s", entry)
	}
	shell("new/install.sh remove")
	if left := shell(`cd; find . -type f`); left != "./.local/share/satchel/lists\n" {
		t.Errorf("left: %q", left)
	}
}
