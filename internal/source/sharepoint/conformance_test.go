package sharepoint_test

import (
	"net/http"
	"regexp"
	"slices"
	"sync"
	"testing"

	"satchel/internal/source/sharepoint"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func TestConformance(t *testing.T) {
	reads := regexp.MustCompile(`/(contextinfo|GetChanges|\$batch|Lists\.asmx|Webs\.asmx)$`)
	eachVersion(t, sim.Versions, func(t *testing.T, version sim.Version) {
		t.Parallel()
		sourcetest.Run(t, sourcetest.Subject{
			Protocol: sharepoint.Protocol, Path: "/sites/ops/Lists/Parts/AllItems.aspx", Paged: true, Options: pagesOf(sourcetest.PageRows),
			IsRead: func(r *http.Request) bool { return reads.MatchString(r.URL.Path) },
			Serve:  func(data *sourcetest.Data) http.Handler { return farmOf(version, data) },
		})
	})
}

// farmOf edits its list to match the data before each request.
func farmOf(version sim.Version, data *sourcetest.Data) *sim.Farm {
	farm, parts := newParts(sim.Options{Version: version}, 0, sim.Field{Name: "Text", Type: sim.Note})
	var mu sync.Mutex
	var held []sourcetest.Row
	top := 0
	farm.OnRequest(func(*http.Request) {
		mu.Lock()
		defer mu.Unlock()
		rows := data.Rows()
		for _, old := range held {
			if !slices.ContainsFunc(rows, func(row sourcetest.Row) bool { return row.ID == old.ID }) {
				parts.Delete(old.ID)
			}
		}
		for _, row := range rows {
			if row.ID > top {
				parts.SkipIDs(row.ID - top - 1)
				top = parts.Add(sim.Values{"Text": row.Text})
			} else if !slices.Contains(held, row) {
				parts.Update(row.ID, sim.Values{"Text": row.Text})
			}
		}
		held = rows
	})
	return farm
}
