package soap

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source/sharepoint/schema"
	"satchel/internal/source/sharepoint/simulator"
)

func getJSON(t testing.TB, farm *simulator.Farm, path string, into any) {
	request, response := httptest.NewRequest(http.MethodGet, "/sites/ops/_api/web"+path, nil), httptest.NewRecorder()
	request.Header.Set("Accept", "application/json;odata=nometadata")
	if farm.ServeHTTP(response, request); response.Code != http.StatusOK || json.Unmarshal(response.Body.Bytes(), into) != nil {
		t.Fatalf("%s: %d %s", path, response.Code, response.Body)
	}
}

func itemsByREST(t testing.TB, farm *simulator.Farm, l *simulator.List, in schema.List) (*schema.Schema, []json.RawMessage) {
	var fields struct{ Value []schema.Field }
	var items struct{ Value []json.RawMessage }
	path := "/lists(guid'" + l.ID() + "')"
	in.ID, in.RootFolder = l.ID(), l.Path()
	getJSON(t, farm, "/RegionalSettings/TimeZone", &in.Zone)
	getJSON(t, farm, path+"/fields", &fields)
	s := schema.New(in, fields.Value)
	selects, expands := s.Terms()
	getJSON(t, farm, path+"/items?$select="+strings.Join(selects, ",")+"&$expand="+strings.Join(expands, ","), &items)
	return s, items.Value
}

func TestRESTGivesTheSameColumnsAndCells(t *testing.T) {
	vienna, err := time.LoadLocation("Europe/Vienna")
	must(t, err)
	farm := simulator.New(simulator.Options{Version: simulator.Online, Zone: vienna})
	sample := farm.AddSample(40)
	for _, l := range []*simulator.List{sample.Parts, sample.Documents} {
		m := newMirror(t, farm, l, list.Definition{}).load()
		m.check()
		s, items := itemsByREST(t, farm, l, schema.List{Server: m.Sweeper.(*listSource).web.URL, IsLibrary: l == sample.Documents})
		if len(items) != len(m.rows) || !slices.Equal(s.Columns(), m.rows[1].Columns) {
			t.Fatalf("REST has %d items and %+v, SOAP %d and %+v", len(items), s.Columns(), len(m.rows), m.rows[1].Columns)
		}
		rows := s.NewRows()
		for _, item := range items {
			id, err := rows.AddItem(item)
			must(t, err)
			batch := rows.Take()
			for _, column := range batch.Columns {
				if rest, soap := batch.Cell(0, column.ID), m.rows[id].Cell(0, column.ID); !slices.Equal(rest, soap) {
					t.Fatalf("item %d: %s is %q by REST and %q by SOAP", id, column.ID, rest, soap)
				}
			}
		}
	}
}

func BenchmarkHundredRESTItems(b *testing.B) {
	farm := simulator.New(simulator.Options{})
	s, items := itemsByREST(b, farm, farm.AddSample(100).Parts, schema.List{Server: &url.URL{Scheme: "https", Host: "acme.example"}})
	rows := s.NewRows()
	for b.Loop() {
		for _, item := range items {
			if _, err := rows.AddItem(item); err != nil {
				b.Fatal(err)
			}
		}
		rows.Take()
	}
}
