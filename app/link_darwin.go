//go:build desktop || dev

package app

// Wails needs this framework but leaves linking it to its CLI.

// #cgo LDFLAGS: -framework UniformTypeIdentifiers
import "C"
