package sharepoint_test

import (
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"satchel/internal/proptest"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/store/storetest"
)

// editor makes random edits. It has its own generator, since it also runs on the server's goroutines.
type editor struct {
	sync.Mutex
	*rand.Rand
	list         *sim.List
	folders, bin []int
	names        int
	// during is how many requests are still to be met with an edit.
	during int
}

func (e *editor) name() string {
	e.names++
	return "N" + strconv.Itoa(e.names)
}

func (e *editor) folder() int {
	live := slices.DeleteFunc(slices.Clone(e.folders), func(id int) bool { return e.list.Expected(id) == nil })
	return append(live, 0)[e.IntN(len(live)+1)]
}

func (e *editor) edit() {
	l, ids := e.list, e.list.IDs()
	if len(ids) == 0 {
		l.Add(sim.Values{"Title": e.name()})
		return
	}
	id := ids[e.IntN(len(ids))]
	isFolder := slices.Contains(e.folders, id)
	switch kind := e.IntN(24); {
	case kind < 4:
		l.AddIn(e.folder(), sim.Values{"Title": e.name(), "Qty": e.IntN(9), "Supplier": 1 + e.IntN(4)})
	case kind < 8:
		l.Update(id, sim.Values{"Qty": e.IntN(9), "Owner": 1 + e.IntN(3), "Colours": nil})
	case kind < 10:
		l.SystemUpdate(id, sim.Values{"Qty": nil, "Notes": e.name()})
	case kind < 13:
		l.Delete(id)
		e.bin = append(e.bin, id)
	case kind < 15 && len(e.bin) > 0:
		l.Restore(e.bin[e.IntN(len(e.bin))])
	case kind < 17 && !isFolder:
		l.Move(id, e.folder())
	case kind < 18:
		e.folders = append(e.folders, l.AddFolder(e.folder(), e.name()))
	case kind < 20:
		if folder := e.folder(); folder != 0 && kind == 18 {
			l.Rename(folder, e.name())
		} else if folder != 0 {
			l.Delete(folder)
			e.bin = append(e.bin, folder)
		}
	case kind < 21:
		l.SkipIDs(e.IntN(5000))
	case kind < 22:
		name := e.name()
		l.AddField(sim.Field{Name: name, Type: sim.User})
		l.Update(id, sim.Values{name: 2})
	case kind < 23:
		l.ExpireTokens()
	default:
		l.RestoreFromBackup()
	}
}

func TestTheCopyEndsEqualToTheServer(t *testing.T) {
	eachVersion(t, sim.Versions, func(t *testing.T, version sim.Version) {
		s, lists := storetest.Open(t), 0
		proptest.Check(t, 10, func(t *rapid.T) {
			farm := sim.New(sim.Options{Version: version, Threshold: 25})
			parts := farm.AddSample(rapid.IntRange(0, 60).Draw(t, "items")).Parts
			server := httptest.NewServer(farm)
			defer server.Close()
			m := mirrorAt(t, s, server.URL, farm, parts, pagesOf(rapid.IntRange(4, 25).Draw(t, "page size")))
			lists++
			m.definition.ID += strconv.Itoa(lists)

			e := &editor{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), list: parts}
			farm.OnRequest(func(*http.Request) {
				e.Lock()
				defer e.Unlock()
				if e.during > 0 && e.IntN(2) == 0 {
					e.during--
					e.edit()
				}
			})
			edit := func(before, during int) {
				e.Lock()
				defer e.Unlock()
				for range before {
					e.edit()
				}
				e.during = during
			}
			for range 4 {
				edit(rapid.IntRange(0, 8).Draw(t, "edits before"), rapid.IntRange(0, 5).Draw(t, "edits during"))
				must(t, m.refresh())
				edit(0, 0)
				m.sync()
			}
		})
	})
}
