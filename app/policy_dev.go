//go:build dev

package app

// Vite's live reloading needs inline scripts and a socket of its own.
const contentPolicy = ""
