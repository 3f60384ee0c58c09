//go:build desktop

// Command empty is a Wails window with nothing in it but the colour given as its
// argument. The benchmark compares Satchel's start with it.
package main

import (
	"log"
	"os"
	"testing/fstest"

	"github.com/wailsapp/wails/v2"
	"github.com/wailsapp/wails/v2/pkg/options"
	"github.com/wailsapp/wails/v2/pkg/options/assetserver"
)

func main() {
	page := fstest.MapFS{"index.html": {Data: []byte(`<html><head></head><body style="background:#` + os.Args[1] + `"></body></html>`)}}
	if err := wails.Run(&options.App{Width: 1280, Height: 800, AssetServer: &assetserver.Options{Assets: page}}); err != nil {
		log.Fatal(err)
	}
}
