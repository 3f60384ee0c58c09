package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// database is a peer that answers SQL, in a process of its own, with its data in a file.
type database struct {
	*process
	path string
}

func openDuckDB(path string) (database, error) {
	p, err := start("node", filepath.Join("frontend", "bench", "duckdb.js"), path)
	return ready(database{p, path}, err)
}

func openSQLite(path string) (database, error) {
	p, err := start("sqlite3", "-batch", "-bail", "-cmd", "pragma cache_size = -500000", path)
	return ready(database{p, path}, err)
}

// ready waits for the peer, so that its start is not timed.
func ready(d database, err error) (database, error) {
	if err == nil {
		_, err = d.ask("select 1;")
	}
	return d, err
}

// stop ends the input, since the sqlite3 shell outlives an interrupt.
func (d database) stop() {
	_ = d.input.Close()
	_ = d.Wait()
}

// ask runs statements, one to a line, and returns their rows, one to a line.
func (d database) ask(statements string) (string, error) {
	const end = "the end"
	if _, err := fmt.Fprintf(d.input, "%s\nselect '%s';\n", statements, end); err != nil {
		return "", err
	}
	var rows []string
	for {
		line, err := d.line()
		if err != nil || line == end {
			return strings.Join(rows, "\n"), err
		}
		rows = append(rows, line)
	}
}

func sqliteImport(csv string) string {
	return "create table parts(id integer, title, code, status, site, supplier, quantity integer, price real, active, due, modified, note);\n" +
		".import --csv --skip 1 '" + csv + "' parts"
}

func duckDBImport(reader, path string) string {
	return fmt.Sprintf("create table parts as from %s('%s');\ncheckpoint;", reader, path)
}
