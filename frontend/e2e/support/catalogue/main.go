// Command catalogue serves a simulated SharePoint list with pictures and attachments, and prints the list's address.
// Its argument is a folder. Each picture there gets an item, and every other file is attached to the first item.
package main

import (
	"fmt"
	"io/fs"
	"log"
	"net"
	"net/http"
	"os"
	"strings"

	"satchel/internal/source/sharepoint/simulator"
)

func main() {
	farm := simulator.New(simulator.Options{Version: simulator.Online})
	site := farm.AddWeb("/sites/ops", "Operations")
	assets := site.AddLibrary("SiteAssets")
	parts := site.AddList("Parts", simulator.Field{Name: "Photo", Type: simulator.Thumbnail}, simulator.Field{Name: "Depot", Type: simulator.Text})
	first := parts.Add(simulator.Values{"Title": "Pump seal kit", "Depot": "Leeds"})

	folder := os.DirFS(os.Args[1])
	entries, err := fs.ReadDir(folder, ".")
	check(err)
	for _, entry := range entries {
		name := entry.Name()
		content, err := fs.ReadFile(folder, name)
		check(err)
		if title, isPicture := strings.CutSuffix(name, ".png"); isPicture {
			assets.AddFile(0, name, content, nil)
			parts.Add(simulator.Values{"Title": title, "Depot": "Porto", "Photo": simulator.Image{FileName: name, Path: "/sites/ops/SiteAssets/" + name}})
		} else {
			parts.Attach(first, name, content)
		}
	}

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	fmt.Printf("http://%s/sites/ops/Lists/Parts/AllItems.aspx\n", listener.Addr())
	check(http.Serve(listener, farm))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
