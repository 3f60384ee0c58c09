package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// windowTags select the real window. Every step uses these or none, so that steps share Go's build cache.
const windowTags = "desktop,production,webkit2_41"

// project is the source folder, and what has been built in it during this run.
type project struct {
	root      string
	pageBuilt bool
	release   string            // the version being packaged
	staged    map[string]string // the folder of finished files, by GOOS
	bundled   []component       // the npm packages in the page
}

func (p *project) path(name string) string {
	return filepath.Join(p.root, filepath.FromSlash(name))
}

func (p *project) command(name string, args ...string) *exec.Cmd {
	cmd := command(name, args...)
	cmd.Dir = p.root
	return cmd
}

// script runs one of the front end's npm scripts.
func (p *project) script(name string, env ...string) error {
	if err := p.installModules(); err != nil {
		return err
	}
	return execute(withEnv(p.npm("run", "--silent", name), env...))
}

func (p *project) npm(args ...string) *exec.Cmd {
	cmd := command("npm", args...)
	cmd.Dir = p.path("frontend")
	return cmd
}

// installModules runs `npm ci` unless node_modules came from this very lock file.
func (p *project) installModules() error {
	lock, err := os.ReadFile(p.path("frontend/package-lock.json"))
	if err != nil {
		return err
	}
	stamp := p.path("frontend/node_modules/.satchel-lock")
	wanted := fmt.Sprintf("%s/%s %x", runtime.GOOS, runtime.GOARCH, sha256.Sum256(lock))
	if installed, _ := os.ReadFile(stamp); string(installed) == wanted {
		return nil
	}
	say("Installing the front end's packages.")
	// The build tools are development packages, which NODE_ENV=production would leave out.
	if err := execute(p.npm("ci", "--include=dev", "--no-audit", "--no-fund")); err != nil {
		return err
	}
	return os.WriteFile(stamp, []byte(wanted), 0o644)
}

func (p *project) buildPage() error {
	if p.pageBuilt {
		return nil
	}
	say("Building the page.")
	err := p.script("build")
	p.pageBuilt = err == nil
	return err
}

func (p *project) buildPlain() (string, error)   { return p.buildProgram("satchel-plain", "") }
func (p *project) buildDesktop() (string, error) { return p.buildProgram("satchel", windowTags) }

// buildProgram builds Satchel with the page embedded, and returns its path.
func (p *project) buildProgram(name, tags string) (string, error) {
	if err := p.buildPage(); err != nil {
		return "", err
	}
	say("Building Satchel. The first time takes a few minutes.")
	binary := p.path("build/bin/" + executable(name))
	return binary, execute(p.command("go", "build", "-tags", tags, "-o", binary, "."))
}

func executable(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}
