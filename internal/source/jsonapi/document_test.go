package jsonapi_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"satchel/internal/list"
	"satchel/internal/source/jsonapi"
	"satchel/internal/source/sourcetest"
)

func readDocument(t *testing.T, text string, options map[string]string) (got sourcetest.Outcome) {
	document := jsonapi.Document{Name: "a.json", Open: func() (io.ReadCloser, error) {
		if len(text) < 1000 {
			return io.NopCloser(iotest.OneByteReader(strings.NewReader(text))), nil
		}
		return io.NopCloser(strings.NewReader(text)), nil
	}}
	found, err := document.Recognise(list.Definition{Options: options})
	if err != nil {
		return sourcetest.Outcome{Err: err}
	}
	got.End, got.Err = document.Read(t.Context(), found.Definition.Options, func(batch *list.Batch) error {
		got.Batches = append(got.Batches, batch)
		return nil
	})
	return got
}

func describe(got sourcetest.Outcome) string {
	if got.Err != nil {
		return string(list.CauseOf(got.Err))
	}
	var columns []string
	for _, column := range got.Batches[len(got.Batches)-1].Columns {
		columns = append(columns, column.ID+"="+strings.Join(got.Column(column.ID), ","))
	}
	return strings.Join(columns, " ")
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff{\"id\":2916334247900527532}\r\n\r\n{\"id\":1,\"zip\":\"00601\",\"error\":\"x\"}": "id=2916334247900527532,1 zip=,00601 error=,x",
		"[\"a\",\"b\"]\n[1,2]\n":                                     "a=1 b=2",
		"{\"a\":1}\n{\"a\":2}\n{\"a\":":                              "unreadable",
		`{"x.1":{"key":1,"t":["a"]},"y":{"key":2,"t":[]},"z":null}`:  "(key)=x.1,y,z key=1,2, t=a,,",
		`{"v":2,"data":{"a":{"n":1},"b":{"n":2}}}`:                   "(key)=a,b n=1,2",
		`{"meta":{"n":1},"data":{"n":1,"items":[{"a":1}]}}`:          "a=1",
		`{"owner":{"name":"x"},"place":{"city":"y"}}`:                "unreadable",
		`[["NAME","","NAME"],["Ohio","01",null],["Utah"],[1,2,3,4]]`: "NAME=Ohio,Utah,1 Column 2=01,,2 NAME (3)=,,3 Column 4=,,4",
		`{"range":"A1:B2","values":[["a","b"],["1","2"]]}`:           "a=1 b=2",
		`[[1,"a"],[2,"b"]]`:                                          "Column 1=1,2 Column 2=a,b",
	} {
		if got := describe(readDocument(t, text, nil)); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
		_, opened, err := recognise(t, serve(t, func(*http.Request) any { return text }))
		got := sourcetest.Outcome{Err: err}
		if err == nil {
			got = sourcetest.Collect(t.Context(), opened.Read, "")
		}
		if describe(got) != want {
			t.Errorf("%s over HTTP: got %q, want %q", text, describe(got), want)
		}
	}
	if got := describe(readDocument(t, `[["a"],["b"]]`, map[string]string{"headerRow": "0"})); got != "Column 1=a,b" {
		t.Errorf("with no header row, got %q", got)
	}
	if got := readDocument(t, `{"total":9,"next":"/b","data":[{"a":1}]}`, nil); got.End.Total != 9 || len(got.End.Notices) != 1 {
		t.Errorf("one saved page ends with %+v", got.End)
	}
}

func TestLongDocuments(t *testing.T) {
	const rows = 60_000
	var keyed strings.Builder
	for i := range rows {
		fmt.Fprintf(&keyed, `"%d":{"a":1,"c":2,"d":3},`, i)
	}
	for name, text := range map[string]string{
		"keyed":           "{" + keyed.String() + `"z":{"b":"late"}}`,
		"lines":           strings.Repeat(`{"a":1,"c":2,"d":3}`+"\n", rows) + `{"b":"late"}`,
		"a long preamble": `{"about":"` + strings.Repeat("x", 2<<20) + `","data":[` + strings.Repeat(`{"a":1},`, rows) + `{"b":"late"}]}`,
	} {
		got := readDocument(t, text, nil)
		if late := got.Column("b"); got.Err != nil || len(late) != rows+1 || late[rows] != "late" {
			t.Errorf("%s: got %d rows, %v", name, len(late), got.Err)
		}
	}
}

func TestMovies(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(sourcetest.NodeModule(t, "vega-datasets"), "data", "movies.json"))
	if err != nil {
		t.Fatal(err)
	}
	var movies []map[string]any
	decoder := json.NewDecoder(strings.NewReader(string(text)))
	decoder.UseNumber()
	if err := decoder.Decode(&movies); err != nil || len(movies) < 3000 {
		t.Fatal(len(movies), err)
	}
	got := readDocument(t, string(text), nil)
	for name := range movies[0] {
		cells := got.Column(name)
		if len(cells) != len(movies) {
			t.Fatalf("got %d rows, %v", len(cells), got.Err)
		}
		for row, movie := range movies {
			if want := movie[name]; want == nil && cells[row] != "" || want != nil && cells[row] != fmt.Sprint(want) {
				t.Fatalf("row %d has %s %q, want %v", row, name, cells[row], want)
			}
		}
	}
}
