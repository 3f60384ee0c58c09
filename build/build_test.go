package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestStepsAreChosenByName(t *testing.T) {
	chosen, err := choose(steps, []string{"go", "lint"})
	if err != nil || stepNames(chosen) != "lint go" {
		t.Errorf("got %q, %v", stepNames(chosen), err)
	}
	if all, _ := choose(steps, nil); len(all) != len(steps) {
		t.Errorf("with no names: got %q", stepNames(all))
	}
	if _, err := choose(steps, []string{"lnit"}); err == nil || !strings.Contains(err.Error(), "lint") {
		t.Errorf("a mistyped step should list the real ones: got %v", err)
	}
}

func TestAFailedStepFailsTheRunButNotTheNextStep(t *testing.T) {
	ran := false
	err := new(project).runSteps("test", []step{
		{name: "first", run: func(*project) error { return errors.New("broken") }},
		{name: "second", run: func(*project) error { ran = true; return nil }},
	})
	if err == nil || !strings.HasSuffix(err.Error(), "test first") || !ran {
		t.Errorf("got %v; second step ran: %v", err, ran)
	}
}

func TestNodeVersions(t *testing.T) {
	for version, want := range map[string]bool{
		"": false, "v18.20.4": false, "v20.18.0": false, "v20.19.0\n": true,
		"v21.7.3": false, "v22.11.0": false, "v22.12.0": true, "v24.0.0": true,
	} {
		if got := nodeIsRecent(version); got != want {
			t.Errorf("%q: got %v", version, got)
		}
	}
}

func TestAdviceSuitsTheSystem(t *testing.T) {
	for system, want := range map[string]string{"darwin": "xcode-select", "windows": "MinGW", "linux": "install gcc"} {
		if got := adviceFor([]need{compiler, node}, system); !strings.Contains(got, want) || !strings.Contains(got, "nodejs.org") {
			t.Errorf("%s: got %q", system, got)
		}
	}
}

// standIns makes a PATH that holds only the given shell scripts, and returns what they were called with.
func standIns(t *testing.T, scripts map[string]string) (calls func() string) {
	onLinux(t)
	dir := t.TempDir()
	for name, body := range scripts {
		write(t, filepath.Join(dir, name), "#!/bin/sh\necho \"$*\" >> \"$PATH/calls\"\n"+body)
	}
	t.Setenv("PATH", dir)
	return func() string {
		text, _ := os.ReadFile(filepath.Join(dir, "calls"))
		return string(text)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o755)); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyWhatIsMissingIsInstalled(t *testing.T) {
	calls := standIns(t, map[string]string{"env": "", "sudo": "", "apt-get": "", "present": ""})
	err := provide([]need{program("present", "old-package"), program("absent", "new-package")})
	if got := calls(); !strings.HasSuffix(got, "install -y --no-install-recommends new-package\n") {
		t.Errorf("apt-get was called with %q", got)
	}
	if err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("the stand-in installed nothing, so the program should be named: got %v", err)
	}
}

func frontEnd(t *testing.T) *project {
	p := &project{root: t.TempDir()}
	write(t, p.path("frontend/package-lock.json"), "one")
	write(t, p.path("frontend/node_modules/something"), "")
	return p
}

func TestModulesAreInstalledOncePerLockFile(t *testing.T) {
	calls := standIns(t, map[string]string{"npm": ""})
	p := frontEnd(t)
	for _, round := range []struct {
		lock     string
		installs int
	}{{"one", 1}, {"one", 1}, {"two", 2}} {
		write(t, p.path("frontend/package-lock.json"), round.lock)
		if err := p.installModules(); err != nil || strings.Count(calls(), "ci ") != round.installs {
			t.Fatalf("%+v: got %q, %v", round, calls(), err)
		}
	}
}

func TestAStaleSchemaFailsAndIsLeftAlone(t *testing.T) {
	standIns(t, map[string]string{"npm": `if [ "$1" = run ]; then printf current > src/api/schema.ts; fi`})
	p := frontEnd(t)
	schema := p.path("frontend/src/api/schema.ts")
	for text, passes := range map[string]bool{"current": true, "stale": false} {
		write(t, schema, text)
		err := p.checkSchema()
		if after, _ := os.ReadFile(schema); (err == nil) != passes || string(after) != text {
			t.Errorf("%s: got %v, and the file holds %q", text, err, after)
		}
	}
}
