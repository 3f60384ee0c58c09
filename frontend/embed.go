// Package frontend embeds the built user interface.
package frontend

import (
	"embed"
	"io/fs"
)

//go:embed all:dist
var files embed.FS

// Assets returns the output of `npm run build`. It has no index.html until that has run.
func Assets() fs.FS {
	assets, err := fs.Sub(files, "dist")
	if err != nil {
		panic(err) // fs.Sub fails only on a malformed name
	}
	return assets
}
