// Package app is the desktop window, and the only importer of Wails.
// It is built with the tag desktop (or dev, by `wails dev`), so that a plain build needs no GTK.
package app
