package soap

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func serve(t *testing.T, handler http.Handler, webPath string) *Web {
	client, err := sourcetest.NewPool().Client(sourcetest.Serve(t, handler) + webPath)
	must(t, err)
	return NewWeb(client, client.Address())
}

// mirror is a copy of a simulated list.
type mirror struct {
	source.Sweeper
	t     *testing.T
	list  *simulator.List
	rows  map[int]*list.Batch
	token string
}

func newMirror(t *testing.T, farm *simulator.Farm, l *simulator.List, definition list.Definition) *mirror {
	web := serve(t, farm, "/sites/ops")
	definition.Identity = l.ID()
	if definition.Options == nil {
		definition.Options = map[string]string{source.OptionPageSize: "10"}
	}
	return &mirror{Sweeper: web.Open(definition), t: t, list: l, rows: map[int]*list.Batch{}}
}

func (m *mirror) run(read func(context.Context, string, source.Emit) (source.End, error), from string) error {
	end, err := read(m.t.Context(), from, func(batch *list.Batch) error {
		for _, key := range batch.Removed {
			delete(m.rows, whole(key))
		}
		for row := range batch.Rows {
			m.rows[idAt(batch, row)] = only(batch, []int{idAt(batch, row)})
		}
		return nil
	})
	if err == nil {
		m.token = end.Token
	}
	return err
}

func (m *mirror) load() *mirror {
	m.t.Helper()
	clear(m.rows)
	must(m.t, m.run(m.Read, ""))
	return m
}

func (m *mirror) refresh() error { return m.run(m.Changes, m.token) }

// check compares every cell with what the simulator says a person would see.
func (m *mirror) check() {
	m.t.Helper()
	if got := slices.Sorted(maps.Keys(m.rows)); !slices.Equal(got, m.list.IDs()) {
		m.t.Fatalf("got the items %v, want %v", got, m.list.IDs())
	}
	for id, row := range m.rows {
		expected := m.list.Expected(id)
		for _, column := range row.Columns {
			got, want := list.Values(row.Cell(0, column.ID)), expected[column.ID]
			same := len(got) == len(want.Labels)
			for i := 0; same && i < len(got); i++ {
				switch detail, _ := url.PathUnescape(got[i].Detail); {
				case column.Type == list.RichText:
					same = got[i].Detail == strings.Replace(want.Labels[i], ` class="ExternalClass9F"`, "", 1)
				case column.ID == "FSObjType":
					same = got[i].Label == strconv.FormatBool(want.Labels[i] == "1")
				default:
					same = got[i].Label == want.Labels[i] && strings.HasSuffix(detail, want.Details[i])
				}
			}
			if !same {
				m.t.Fatalf("item %d: %s is %q, want %q %q", id, column.ID, got, want.Labels, want.Details)
			}
		}
	}
}

func eachVersion(t *testing.T, test func(*testing.T, *simulator.Farm, simulator.Sample)) {
	vienna, err := time.LoadLocation("Europe/Vienna")
	must(t, err)
	for _, version := range []simulator.Version{simulator.SP2007, simulator.SP2010} {
		t.Run(version.String(), func(t *testing.T) {
			farm := simulator.New(simulator.Options{Version: version, Zone: vienna, Threshold: 50})
			test(t, farm, farm.AddSample(60))
			if violations := farm.Violations(); len(violations) > 0 {
				t.Error(violations)
			}
		})
	}
}

func TestFindsASubsiteAndItsLists(t *testing.T) {
	eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
		page := serve(t, farm, sample.Offices.Page())
		web, err := FindWeb(t.Context(), page.client, page.URL)
		must(t, err)
		title, err := web.Title(t.Context())
		must(t, err)
		lists, err := web.Lists(t.Context())
		must(t, err)
		if title != "Europe" || !slices.ContainsFunc(lists, func(l List) bool { return l.ID == sample.Offices.ID() && l.RootFolder == sample.Offices.Path() }) {
			t.Errorf("got %q with %+v", title, lists)
		}
	})
}

func TestCopiesAndFollowsEveryKindOfChange(t *testing.T) {
	eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
		newMirror(t, farm, sample.Documents, list.Definition{}).load().check()
		l := sample.Parts
		for n := range 15 {
			l.AddField(simulator.Field{Name: fmt.Sprint("L", n), Type: simulator.Lookup, Target: sample.Suppliers})
			l.Update(n+9, simulator.Values{fmt.Sprint("L", n): n%4 + 1})
		}
		folder := l.AddFolder(0, "Old")
		m := newMirror(t, farm, l, list.Definition{}).load()
		m.check()
		for _, edit := range []func(){
			func() {},
			func() { l.Delete(2); l.Delete(3); l.Add(simulator.Values{"Title": "new", "L14": 2}) },
			func() { l.Restore(2); l.Delete(4); l.Restore(4); l.Restore(3); l.Delete(3) },
			func() {
				l.SystemUpdate(5, simulator.Values{"Qty": 7})
				l.Move(6, folder)
				l.Attach(7, "a b.txt", []byte("x"))
			},
			func() {
				for id := 10; id < 60; id++ {
					l.Update(id, simulator.Values{"L12": 3})
				}
			},
		} {
			edit()
			must(t, m.refresh())
			m.check()
		}
	})
}

func TestAnEditDuringAResumedCopyIsNotLost(t *testing.T) {
	eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
		m := newMirror(t, farm, sample.Parts, list.Definition{}).load()
		cursor := sourcetest.Collect(t.Context(), m.Read, "").Batches[1].Cursor
		sample.Parts.Update(1, simulator.Values{"Title": "edited"})
		must(t, m.run(m.Read, cursor))
		must(t, m.refresh())
		m.check()
	})
}

func TestStartsOver(t *testing.T) {
	const folder = 61
	for name, upset := range map[string]func(*mirror){
		"a new column":      func(m *mirror) { m.list.AddField(simulator.Field{Name: "New", Type: simulator.Text}) },
		"an expired token":  func(m *mirror) { m.list.Update(1, simulator.Values{"Qty": 1}); m.list.ExpireTokens() },
		"a backup":          func(m *mirror) { m.list.RestoreFromBackup() },
		"a deleted folder":  func(m *mirror) { m.list.Delete(folder) },
		"a renamed folder":  func(m *mirror) { m.list.Rename(folder, "Other") },
		"a restored folder": func(m *mirror) { m.list.Delete(folder); m.load(); m.list.Restore(folder) },
		"an unknown token":  func(m *mirror) { m.token = strings.Replace(m.token, "1;3;", "x", 1) },
		"an old token": func(m *mirror) {
			mark, _ := parseBookmark(m.token)
			mark.Taken = mark.Taken.AddDate(0, -2, 0)
			m.token = mark.String()
		},
		"a bulk edit": func(m *mirror) {
			for range 500 {
				m.list.Add(nil)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
				sample.Parts.AddIn(sample.Parts.AddFolder(0, "Old"), nil)
				m := newMirror(t, farm, sample.Parts, list.Definition{Columns: []string{"Title", "New"}, Options: map[string]string{}}).load()
				upset(m)
				if err := m.refresh(); !errors.Is(err, source.ErrStartOver) {
					t.Errorf("got %v", err)
				}
			})
		})
	}
}

func TestSweepsAndAsksOnlyForChosenColumns(t *testing.T) {
	eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
		sample.Parts.Hide(3, true)
		m := newMirror(t, farm, sample.Parts, list.Definition{Columns: []string{"Qty"}})
		var keys []string
		must(t, m.Keys(t.Context(), func(found []string) { keys = append(keys, found...) }))
		if fmt.Sprint(keys) != fmt.Sprint(sample.Parts.IDs()) {
			t.Errorf("got the keys %v", keys)
		}
		rows := sourcetest.Collect(t.Context(), func(ctx context.Context, _ string, emit source.Emit) (source.End, error) {
			return source.End{}, m.Rows(ctx, []string{"55", "1", "3", "5", "900"}, emit)
		}, "")
		if got := rows.Column("ID"); rows.Err != nil || !slices.Equal(got, []string{"1", "5", "55"}) || len(rows.Batches[0].Columns) != 2 {
			t.Errorf("got %v, %v", got, rows.Err)
		}
		if slices.ContainsFunc(farm.Requests(), func(r simulator.Request) bool { return strings.Contains(r.Body, "Owner") }) {
			t.Error("a column that was not chosen was asked for")
		}
	})
}

func TestLearnsALowerLookupLimit(t *testing.T) {
	farm := simulator.New(simulator.Options{Version: simulator.SP2010, LookupLimit: 3})
	newMirror(t, farm, farm.AddSample(12).Parts, list.Definition{}).load().check()
}

func TestRefusals(t *testing.T) {
	eachVersion(t, func(t *testing.T, farm *simulator.Farm, sample simulator.Sample) {
		sample.Suppliers.Remove()
		sample.Parts.Deny(true)
		for l, causes := range map[*simulator.List][]list.Cause{sample.Suppliers: {list.Gone}, sample.Parts: {list.Denied, list.NeedsSignIn}} {
			m := newMirror(t, farm, l, list.Definition{})
			if err := m.run(m.Read, ""); !slices.Contains(causes, list.CauseOf(err)) {
				t.Errorf("got %v, want %v", err, causes)
			}
		}
	})
}

func TestHeedsAnOfflineMarkThatAppearsLater(t *testing.T) {
	farm := simulator.New(simulator.Options{Version: simulator.SP2010})
	m := newMirror(t, farm, farm.AddSample(2).Parts, list.Definition{}).load()
	m.list.SetExcludeFromOfflineClient(true)
	if err := m.refresh(); list.CauseOf(err) != list.Denied {
		t.Errorf("got %v", err)
	}
	newMirror(t, farm, m.list, list.Definition{Options: map[string]string{source.OptionAllow: "yes"}}).load().check()
}

func TestForbiddenCharactersCostOnlyThemselves(t *testing.T) {
	title, err := replay(t, http.StatusOK, "<GetWebResult><Web Title='a\x0b&#11;&#x1F;&#10;&amp;#11;\uffffb'/></GetWebResult>").Title(t.Context())
	if err != nil || title != "a\n&#11;b" {
		t.Errorf("got %q, %v", title, err)
	}
}
