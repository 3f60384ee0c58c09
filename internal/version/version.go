// Package version says which release of Satchel this is.
package version

import "runtime"

// Number is the release. A package build sets it with -ldflags "-X satchel/internal/version.Number=...".
var Number = "0.1.0"

// String names the release and the system it was built for, as in "Satchel 0.1.0 (linux/amd64)".
func String() string {
	return "Satchel " + Number + " (" + runtime.GOOS + "/" + runtime.GOARCH + ")"
}
