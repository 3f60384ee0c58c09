//go:build bindings

package app

import "os"

// The Wails CLI runs the program with this tag to list its bound methods.
// There are none, and going on to main would open the person's store.
func init() { os.Exit(0) }
