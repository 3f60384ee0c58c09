//go:build !windows

package app

// ShowingFailure runs the program. Only on Windows can it be without a stderr.
func ShowingFailure(run func() int) int { return run() }
