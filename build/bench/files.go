package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

var columnNames = []string{"id", "title", "code", "status", "site", "supplier", "quantity", "price", "active", "due", "modified", "note"}

// cells spells a record as JSON does. None needs quoting in CSV.
func (r record) cells() []string {
	return []string{
		strconv.Itoa(r.ID), r.Title, r.Code, r.Status, r.Site, r.Supplier, strconv.Itoa(r.Quantity),
		strconv.FormatFloat(r.Price, 'f', -1, 64), strconv.FormatBool(r.Active), r.Due, r.Modified, r.Note,
	}
}

// writeRows writes a file with a line for each number from 0 to rows.
func writeRows(path string, rows int, line func(w io.Writer, id int)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<20)
	for id := 0; id <= rows; id++ {
		line(buffered, id)
	}
	return errors.Join(buffered.Flush(), file.Close())
}

func csvLine(w io.Writer, id int) {
	cells := columnNames
	if id > 0 {
		cells = makeRecord(id).cells()
	}
	fmt.Fprintln(w, strings.Join(cells, ","))
}

func jsonLine(w io.Writer, id int) {
	if id > 0 {
		_ = json.NewEncoder(w).Encode(makeRecord(id)) // the writer keeps its error for Flush
	}
}

func megabytesIn(path string) (size float64) {
	_ = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += float64(info.Size()) / 1e6
		}
		return err
	})
	return size
}
