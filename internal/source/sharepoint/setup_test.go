package sharepoint_test

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
	"satchel/internal/store"
	"satchel/internal/store/storetest"
)

var must = storetest.Must

func eachVersion(t *testing.T, versions []sim.Version, test func(*testing.T, sim.Version)) {
	for _, version := range versions {
		t.Run(version.String(), func(t *testing.T) { test(t, version) })
	}
}

var (
	restVersions = []sim.Version{sim.SP2013, sim.Online}
	eachDialect  = []sim.Version{sim.SP2007, sim.SP2010, sim.SP2013, sim.Online}
)

func recognise(address string, options map[string]string) (*source.Recognition, error) {
	return protocols.Recognise(context.Background(), sourcetest.NewPool(), list.Definition{URL: address, Options: options})
}

func pagesOf(size int) map[string]string {
	return map[string]string{source.OptionPageSize: strconv.Itoa(size)}
}

// mirror is a list on a farm, and its copy in a real store.
type mirror struct {
	t          storetest.Failer
	farm       *sim.Farm
	list       *sim.List
	store      *store.Store
	definition list.Definition
	// ahead moves the laptop's clock.
	ahead time.Duration
}

func newParts(options sim.Options, items int, fields ...sim.Field) (*sim.Farm, *sim.List) {
	farm := sim.New(options)
	parts := farm.AddWeb("/sites/ops", "Operations").AddList("Parts", fields...)
	addItems(parts, items)
	return farm, parts
}

func addItems(l *sim.List, items int) {
	for n := range items {
		l.Add(sim.Values{"Title": "Part " + strconv.Itoa(n)})
	}
}

func newMirror(t *testing.T, farm *sim.Farm, l *sim.List, options map[string]string) *mirror {
	t.Helper()
	return mirrorAt(t, storetest.Open(t), sourcetest.Serve(t, farm), farm, l, options)
}

func mirrorAt(t storetest.Failer, s *store.Store, server string, farm *sim.Farm, l *sim.List, options map[string]string) *mirror {
	t.Helper()
	found, err := recognise(server+l.Page(), options)
	must(t, err)
	found.Definition.ID = "parts"
	return &mirror{t: t, farm: farm, list: l, store: s, definition: found.Definition}
}

// mirrorBehind puts a proxy in front of the farm. It answers a request itself by returning true.
func mirrorBehind(t *testing.T, farm *sim.Farm, l *sim.List, options map[string]string, proxy func(http.ResponseWriter, *http.Request) bool) *mirror {
	t.Helper()
	server := sourcetest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !proxy(w, r) {
			farm.ServeHTTP(w, r)
		}
	}))
	return mirrorAt(t, storetest.Open(t), server, farm, l, options)
}

func (m *mirror) open() source.Sweeper {
	opened, err := protocols.Open(sourcetest.NewPool(), m.definition)
	must(m.t, err)
	return opened.(source.Sweeper)
}

func (m *mirror) refresh() error {
	m.farm.ResetRequests()
	_, err := refresh.Run(context.Background(), refresh.Job{
		Store: m.store, Definition: m.definition, Source: m.open(), Now: func() time.Time { return time.Now().Add(m.ahead) },
	})
	return err
}

// sync refreshes, checks the copy against the server, and returns the number of requests.
func (m *mirror) sync() int {
	m.t.Helper()
	must(m.t, m.refresh())
	m.check()
	if violations := m.farm.Violations(); len(violations) > 0 {
		m.t.Fatal(violations)
	}
	return len(m.farm.Requests())
}

func (m *mirror) rows() []storetest.Row {
	return storetest.Current(m.t, m.store, m.definition.ID)
}

func (m *mirror) check() {
	m.t.Helper()
	columns := []string{"Title", "Modified", "Editor", "FileDirRef"}
	for _, field := range m.list.Fields() {
		if !field.RichText && field.Type != sim.Location {
			columns = append(columns, field.Name)
		}
	}
	var ids []int
	for _, row := range m.rows() {
		id, _ := strconv.Atoi(row["ID"])
		ids = append(ids, id)
		expected := m.list.Expected(id)
		for _, column := range columns {
			var labels []string
			for label := range list.Parts([]byte(row[column])) {
				labels = append(labels, string(label))
			}
			if want := expected[column].Labels; expected != nil && strings.Join(labels, "|") != strings.Join(want, "|") {
				m.t.Fatal("item", id, "has", labels, "in", column, "but should have", want)
			}
		}
	}
	if slices.Sort(ids); !slices.Equal(ids, m.list.IDs()) {
		m.t.Fatal("the copy has the items", ids, "but should have", m.list.IDs())
	}
}

func (m *mirror) requestsWith(text string) int {
	return len(slices.DeleteFunc(m.farm.Requests(), func(r sim.Request) bool { return !strings.Contains(r.URL, text) }))
}

func wantProblem(t *testing.T, err error, cause list.Cause, words string) {
	t.Helper()
	if list.CauseOf(err) != cause || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v (%s), want the cause %s and the words %q", err, list.CauseOf(err), cause, words)
	}
}
