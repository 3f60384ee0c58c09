package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

const installScript = "install.sh"

func (p *project) packTar() error {
	dir, err := p.stage("linux", p.fillLinux)
	if err != nil {
		return err
	}
	name := p.packageName("linux", runtime.GOARCH)
	return writeTar(p.packagePath(name+".tar.gz"), dir, name)
}

// fillLinux lays files out as they stand below /usr or ~/.local.
func (p *project) fillLinux(dir string) error {
	binary, share := filepath.Join(dir, "bin/satchel"), filepath.Join(dir, "share")
	if err := p.buildRelease(binary, nil); err != nil {
		return err
	}
	for from, to := range map[string]string{
		"build/installer/satchel.desktop":  "share/applications/satchel.desktop",
		"build/appicon.svg":                "share/icons/hicolor/scalable/apps/satchel.svg",
		"build/installer/" + installScript: installScript,
	} {
		content, err := os.ReadFile(p.path(from))
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(dir, to), content); err != nil {
			return err
		}
	}
	return errors.Join(os.Chmod(filepath.Join(dir, installScript), 0o755),
		p.addThemeIcons(share), addCompletions(binary, share), p.addPapers(filepath.Join(share, "doc/satchel"), nil))
}

func (p *project) addThemeIcons(share string) error {
	icon, err := p.icon()
	if err != nil {
		return err
	}
	for _, size := range []int{16, 24, 32, 48, 64, 128, 256, 512} {
		picture, err := iconPNG(icon, size)
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(share, fmt.Sprintf("icons/hicolor/%[1]dx%[1]d/apps/satchel.png", size)), picture); err != nil {
			return err
		}
	}
	return nil
}

func addCompletions(binary, share string) error {
	for shell, name := range map[string]string{
		"bash": "bash-completion/completions/satchel",
		"fish": "fish/vendor_completions.d/satchel.fish",
		"zsh":  "zsh/site-functions/_satchel",
	} {
		script, err := output(command(binary, "completion", shell))
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(share, name), script); err != nil {
			return err
		}
	}
	return nil
}
