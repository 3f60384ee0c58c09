package main

import (
	"bytes"
	"cmp"
	"debug/elf"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

const (
	nfpmModule  = "github.com/goreleaser/nfpm/v2/cmd/nfpm"
	nfpmVersion = "v2.48.0"
)

type object = map[string]any

// systemPackage makes a "deb" or an "rpm".
func systemPackage(format string) func(*project) error {
	return func(p *project) error {
		dir, err := p.stage("linux", p.fillLinux)
		if err != nil {
			return err
		}
		settings, err := p.nfpmSettings(format, dir)
		if err != nil {
			return err
		}
		nfpm, err := installTool(nfpmModule, nfpmVersion)
		if err != nil {
			return err
		}
		pack := p.command(nfpm, "package", "--config", "-", "--packager", format, "--target", p.path(packageFolder))
		pack.Stdin = bytes.NewReader(settings)
		return execute(pack)
	}
}

// nfpmSettings returns JSON, which nfpm reads as YAML.
func (p *project) nfpmSettings(format, dir string) ([]byte, error) {
	libraries, glibc, err := linkedLibraries(filepath.Join(dir, "bin/satchel"))
	if err != nil {
		return nil, err
	}
	depends, err := dependencies(format, libraries, glibc)
	if err != nil {
		return nil, err
	}
	contents, err := packageContents(format, dir)
	if err != nil {
		return nil, err
	}
	return json.Marshal(object{
		"name": "satchel", "version": p.release, "arch": runtime.GOARCH, "section": "utils", "priority": "optional",
		"description": summary + "\nSatchel copies SharePoint lists, JSON APIs, OData services and files to\nthis computer, and keeps them fresh.",
		// dpkg complains for ever of a package without one.
		"maintainer": cmp.Or(os.Getenv("SATCHEL_MAINTAINER"), "Not stated"),
		"depends":    depends, "recommends": []string{"xdg-utils"}, "suggests": []string{"gnome-keyring"},
		"contents": contents, "rpm": object{"buildhost": "localhost"},
	})
}

func packageContents(format, dir string) ([]object, error) {
	files, err := filesIn(dir)
	// rpm removes only the folders that a package owns.
	contents := []object{{"dst": "/usr/share/doc/satchel", "type": "dir"}, {"dst": "/usr/share/doc/satchel/manual", "type": "dir"}}
	for _, file := range files {
		if file.name == installScript {
			continue
		}
		to := "/usr/" + file.name
		if format == "deb" {
			to = strings.Replace(to, "zsh/site-functions", "zsh/vendor-completions", 1)
		}
		contents = append(contents, object{"src": filepath.Join(dir, file.name), "dst": to, "file_info": object{"mode": file.mode()}})
	}
	return contents, err
}

// linkedLibraries returns what a program loads, and the oldest C library that will do.
func linkedLibraries(binary string) (libraries []string, glibc string, err error) {
	program, err := elf.Open(binary)
	if err != nil {
		return nil, "", err
	}
	defer program.Close()
	symbols, err := program.ImportedSymbols()
	if err != nil {
		return nil, "", err
	}
	newest := 0
	for _, symbol := range symbols {
		var minor int
		if _, err := fmt.Sscanf(symbol.Version, "GLIBC_2.%d", &minor); err == nil {
			newest = max(newest, minor)
		}
	}
	libraries, err = program.ImportedLibraries()
	return libraries, fmt.Sprintf("2.%d", newest), err
}

// debianPackages supply the libraries. Later releases renamed some, but still provide these names.
var debianPackages = map[string]string{
	"libc.so.6":                     "libc6",
	"libm.so.6":                     "libc6",
	"libresolv.so.2":                "libc6",
	"libglib-2.0.so.0":              "libglib2.0-0",
	"libgio-2.0.so.0":               "libglib2.0-0",
	"libgobject-2.0.so.0":           "libglib2.0-0",
	"libgtk-3.so.0":                 "libgtk-3-0",
	"libgdk-3.so.0":                 "libgtk-3-0",
	"libgdk_pixbuf-2.0.so.0":        "libgdk-pixbuf-2.0-0",
	"libsoup-3.0.so.0":              "libsoup-3.0-0",
	"libjavascriptcoregtk-4.1.so.0": "libjavascriptcoregtk-4.1-0",
	"libwebkit2gtk-4.1.so.0":        "libwebkit2gtk-4.1-0 (>= 2.40)", // the first that passes on a request's body
}

// dependencies names libraries for an rpm, since Fedora and openSUSE name their packages differently.
func dependencies(format string, libraries []string, glibc string) ([]string, error) {
	depends := []string{"ca-certificates"}
	if format == "rpm" {
		for _, library := range libraries {
			depends = append(depends, library+"()(64bit)")
		}
		return append(depends, "libc.so.6(GLIBC_"+glibc+")(64bit)"), nil
	}
	for _, library := range libraries {
		name, known := debianPackages[library]
		if !known {
			return nil, fmt.Errorf("Satchel now needs %s. Add the package that has it to debianPackages.", library)
		}
		if name == "libc6" {
			name += " (>= " + glibc + ")"
		}
		depends = append(depends, name)
	}
	slices.Sort(depends)
	return slices.Compact(depends), nil
}
