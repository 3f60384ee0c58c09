package file_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/file"
	"satchel/internal/source/protocols"
	"satchel/internal/source/sourcetest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t testing.TB, body string) string {
	path := filepath.Join(t.TempDir(), "stock #1 50%.csv")
	must(t, os.WriteFile(path, []byte(body), 0o600))
	must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)))
	return path
}

func served(t testing.TB, body string) string {
	return sourcetest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(body)) })) + "/stock.csv"
}

func packed(body string) string {
	var out bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = packer.Write([]byte(body))
	_ = packer.Close()
	return out.String()
}

type copied struct {
	sourcetest.Outcome
	found  *source.Recognition
	source source.Source
}

func copyOf(t testing.TB, address string, options ...string) (c copied) {
	pasted := list.Definition{URL: address, Options: map[string]string{}}
	for pair := range slices.Chunk(options, 2) {
		pasted.Options[pair[0]] = pair[1]
	}
	if c.found, c.Err = protocols.Recognise(t.Context(), sourcetest.NewPool(), pasted); c.Err != nil {
		return c
	}
	c.source, c.Err = protocols.Open(sourcetest.NewPool(), c.found.Definition)
	must(t, c.Err)
	c.Outcome = sourcetest.Collect(t.Context(), c.source.Read, "")
	return c
}

// String gives the columns as "name=first|second name=...".
func (c copied) String() string {
	if c.Err != nil {
		return c.Err.Error()
	}
	var columns []string
	for _, column := range c.Batches[len(c.Batches)-1].Columns {
		columns = append(columns, column.ID+"="+strings.Join(c.Column(column.ID), "|"))
	}
	return strings.Join(columns, " ")
}

func (c copied) questions() (options string) {
	for _, guess := range c.found.Guesses {
		if guess.Question != "" {
			options += guess.Option
		}
	}
	return options
}

func TestConformance(t *testing.T) {
	for name, write := range map[string]func([]sourcetest.Row) string{
		"CSV":  asCSV,
		"gzip": func(rows []sourcetest.Row) string { return packed(asCSV(rows)) },
		"XLSX": func(rows []sourcetest.Row) string {
			cells := [][]any{{"ID", "Text"}}
			for _, row := range rows {
				cells = append(cells, []any{row.ID, row.Text})
			}
			return workbookOf(t, cells, nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			sourcetest.Run(t, sourcetest.Subject{Protocol: file.Protocol, Path: "/items", Serve: func(data *sourcetest.Data) http.Handler {
				return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(write(data.Rows()))) })
			}})
		})
	}
}

func asCSV(rows []sourcetest.Row) string {
	records := [][]string{{"ID", "Text"}}
	for _, row := range rows {
		records = append(records, []string{fmt.Sprint(row.ID), row.Text})
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(records)
	return out.String()
}

func TestRealFilesMatchTheStandardLibrary(t *testing.T) {
	for name, rows := range map[string]int{"birdstrikes.csv": 10000, "zipcodes.csv": 42049} {
		path := filepath.Join(sourcetest.NodeModule(t, "vega-datasets"), "data", name)
		body, err := os.ReadFile(path)
		must(t, err)
		want, err := csv.NewReader(bytes.NewReader(body)).ReadAll()
		must(t, err)
		got := copyOf(t, path)
		must(t, got.Err)
		for i, id := range want[0] {
			if cells := got.Column(id); len(cells) != rows || !slices.EqualFunc(cells, want[1:], func(cell string, row []string) bool { return cell == row[i] }) {
				t.Errorf("%s: the %d values of %s differ", name, len(cells), id)
			}
		}
		if len(got.End.Notices) > 0 || got.questions() != "" {
			t.Errorf("%s: a clean file gave %q and the questions %q", name, got.End.Notices, got.questions())
		}
	}
}

func TestRefusals(t *testing.T) {
	for says, body := range map[string]string{
		"web page":     "<!DOCTYPE html>\n<p>one\n<p>two",
		"HTML":         "Warning: no database\n<html>\n<p>a,b\n",
		"(HTML)":       encoded(t, "utf-16le", "\ufeff<table>\n<tr>\n</table>"),
		"PDF":          "%PDF-1.7\n1,2\n",
		".xls":         "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
		"password":     "\xd0\xcf\x11\xe0" + encoded(t, "utf-16le", "EncryptedPackage"),
		"not text":     "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x00",
		"empty":        " \r\n",
		"one line":     "Service unavailable",
		"4000 columns": strings.Repeat("a,", list.MaxColumns) + "a\n1\n",
		"damaged":      "PK\x03\x04 and no more",
		"64 MB":        packed("a,b\n1,\"" + strings.Repeat("x", list.MaxCellBytes)),
	} {
		for _, address := range []string{saved(t, body), served(t, body)} {
			if got := copyOf(t, address); list.CauseOf(got.Err) != list.Unreadable || !strings.Contains(got.String(), says) {
				t.Errorf("%s: got %.200s, want a problem that says %q", address, got, says)
			}
		}
	}
}

func TestAddresses(t *testing.T) {
	for pasted, want := range map[string]string{
		`"C:\My files\a#1.csv"`:     "file:///C:/My%20files/a%231.csv",
		`\\nas\share\a.csv`:         "file://nas/share/a.csv",
		`\\?\UNC\nas\share\a.csv`:   "file://nas/share/a.csv",
		"file://///nas/share/a.csv": "file://nas/share/a.csv",
		"file://localhost/a%20b":    "file:///a%20b",
		"file://C:/a.csv":           "file:///C:/a.csv",
		" /data/50%20.csv\n":        "file:///data/50%2520.csv",
	} {
		for _, address := range []string{pasted, want} {
			if got, err := file.LocalURL(address); err != nil || got.String() != want {
				t.Errorf("%s: got %v, %v; want %s", address, got, err, want)
			}
		}
	}
}

func TestLocalFileOverTime(t *testing.T) {
	path := saved(t, "id,n\n1,a\n")
	first := copyOf(t, path)
	must(t, first.Err)
	expect := func(what string, same bool, cause list.Cause) {
		t.Helper()
		if got, err := first.source.(source.Revalidator).Unchanged(t.Context(), first.End.Validator); got != same || list.CauseOf(err) != cause {
			t.Errorf("%s: got %t, %v", what, got, err)
		}
	}
	expect("untouched", true, "")
	_, err := first.source.Read(t.Context(), "", func(*list.Batch) error { return os.WriteFile(path, []byte("id,n\n1,b\n"), 0o600) })
	if list.CauseOf(err) != list.Incomplete {
		t.Errorf("a file saved during the read gave %v", err)
	}
	expect("edited to the same size", false, "")
	if fresh := copyOf(t, path); fresh.End.Validator != "" {
		t.Error("a time that a second save could share was trusted")
	}
	must(t, os.Remove(path))
	expect("deleted", false, list.Gone)
	must(t, os.Remove(filepath.Dir(path)))
	expect("its drive is gone", false, list.Unreachable)
}

func TestServerCannotNameALocalFile(t *testing.T) {
	local, err := file.LocalURL(saved(t, "id,secret\n1,x\n"))
	must(t, err)
	if got := copyOf(t, sourcetest.Serve(t, http.RedirectHandler(local.String(), http.StatusFound))); got.Err == nil {
		t.Errorf("a redirect gave %s", got)
	}
}

func TestFormatCanBeChosen(t *testing.T) {
	const body = "[1],[2]\na,b\n"
	for format, want := range map[string]string{"TSV": "[1]=a [2]=b", "xlsx": "not an .xlsx", "yaml": "knows no format"} {
		if got := copyOf(t, served(t, body), "format", format).String(); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", format, got, want)
		}
	}
}
