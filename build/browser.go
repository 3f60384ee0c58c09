package main

import (
	"os"
	"strings"
)

// browser is Debian's Chromium. Ubuntu has it only as a snap, so there, as on other systems, Playwright fetches its own.
func browser() need {
	chromium := program("chromium", "chromium")
	chromium.met = func() bool {
		release, _ := os.ReadFile("/etc/os-release")
		return onPath("chromium") || !strings.Contains("\n"+string(release), "\nID=debian\n")
	}
	return chromium
}

func (p *project) installBrowser() error {
	if onPath("chromium") {
		return nil
	}
	if err := p.installModules(); err != nil {
		return err
	}
	say("There is no chromium on the PATH, so Playwright will install its own.")
	args := []string{"exec", "--", "playwright", "install", "chromium"}
	if hasApt() {
		args = append(args, "--with-deps")
	}
	return execute(p.npm(args...))
}
