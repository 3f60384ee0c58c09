//go:build !desktop && !dev

package app

import "satchel/internal/shell"

// Window returns nil: this build has no window.
func Window() shell.Window { return nil }
