package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// install puts in place, for the current user, the very files that the packages hold.
func (p *project) install(args []string) (err error) {
	if len(args) > 0 {
		return errors.New("install takes no arguments. To remove Satchel, see docs/install.md.")
	}
	needs := []need{node, toolkit}
	var put func() error
	switch runtime.GOOS {
	case "linux":
		put = p.installOnLinux
	case "darwin":
		put = p.installOnMac
	case "windows":
		put, needs = p.installOnWindows, append(needs, nsis)
	default:
		return fmt.Errorf("Satchel cannot be installed on %s. Try `go run ./build run`.", runtime.GOOS)
	}
	if p.release, err = releaseNumber(); err != nil {
		return err
	}
	if err := provide(needs); err != nil {
		return err
	}
	return put()
}

func (p *project) installOnLinux() error {
	dir, err := p.stage("linux", p.fillLinux)
	if err != nil {
		return err
	}
	return execute(command("sh", filepath.Join(dir, installScript)))
}

func (p *project) installOnMac() error {
	home, err := os.UserHomeDir()
	if err != nil {
		return err
	}
	dir, err := p.stage("darwin", p.fillMac)
	if err != nil {
		return err
	}
	bundle := filepath.Join(home, "Applications", macBundle)
	if err := os.RemoveAll(bundle); err != nil {
		return err
	}
	if err := execute(command("ditto", filepath.Join(dir, macBundle), bundle)); err != nil {
		return err
	}
	say("Installed %s. Its commands are in %s.", bundle, filepath.Join(bundle, macProgram))
	return nil
}

func (p *project) installOnWindows() error {
	installer := p.path("build/bin/stage/setup.exe")
	if err := p.makeInstaller(installer); err != nil {
		return err
	}
	if err := execute(command(installer, "/S")); err != nil {
		return fmt.Errorf("%w Close Satchel if it is open, and try again.", err)
	}
	say("Installed Satchel. It is in the Start menu.")
	return nil
}
