package main

import (
	"cmp"
	"os"
	"os/exec"
	"strings"
)

// browser is Debian's Chromium. Ubuntu has it only as a snap, so there, as on other systems, Playwright fetches its own.
func browser() need {
	chromium := program("chromium", "chromium")
	chromium.met = func() bool {
		release, _ := os.ReadFile("/etc/os-release")
		return systemBrowser() != "" || !strings.Contains("\n"+string(release), "\nID=debian\n")
	}
	return chromium
}

func systemBrowser() string {
	found, _ := exec.LookPath("chromium")
	return cmp.Or(os.Getenv("CHROMIUM"), found)
}

// findBrowser returns the path of a Chromium, installing Playwright's if the system has none.
func (p *project) findBrowser() (string, error) {
	if path := systemBrowser(); path != "" {
		return path, nil
	}
	if err := p.installModules(); err != nil {
		return "", err
	}
	say("There is no chromium on the PATH, so Playwright will install its own.")
	args := []string{"exec", "--", "playwright", "install", "chromium"}
	if hasApt() {
		args = append(args, "--with-deps")
	}
	if err := execute(p.npm(args...)); err != nil {
		return "", err
	}
	ask := exec.Command("node", "--print", "require('@playwright/test').chromium.executablePath()")
	ask.Dir = p.path("frontend")
	path, err := ask.Output()
	return strings.TrimSpace(string(path)), err
}
