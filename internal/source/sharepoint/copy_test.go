package sharepoint_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func TestSparseIDsCostNoFlood(t *testing.T) {
	for name, gapBefore := range map[string]func(n int) int{
		"evenly spread": func(int) int { return 9000 },
		"a late start":  func(n int) int { return map[int]int{0: 5_000_000}[n] },
		"two clusters":  func(n int) int { return map[int]int{100: 5_000_000}[n] },
	} {
		farm, parts := newParts(sim.Options{Threshold: 20}, 0)
		for n := range 200 {
			parts.SkipIDs(gapBefore(n))
			addItems(parts, 1)
		}
		m := newMirror(t, farm, parts, pagesOf(20))
		if m.sync(); m.requestsWith("/items") > 26 {
			t.Errorf("%s: %d requests for 10 pages", name, m.requestsWith("/items"))
		}
	}
}

func TestALowThresholdIsNotAskedAgainTheSameWay(t *testing.T) {
	farm, parts := newParts(sim.Options{Version: sim.SP2016, Threshold: 30}, 250)
	m := newMirror(t, farm, parts, pagesOf(100))
	must(t, m.refresh())
	m.check()
	refused := map[string]int{}
	for _, r := range farm.Requests() {
		if r.Status == http.StatusInternalServerError {
			if refused[r.URL]++; refused[r.URL] > 1 {
				t.Error("asked again:", r.URL)
			}
		}
	}
	if len(refused) == 0 {
		t.Error("the threshold was never met")
	}
}

func TestContinuationPassesOverAnEmptyPageAndStopsAtACircle(t *testing.T) {
	farm, parts := newParts(sim.Options{}, 30)
	var circle atomic.Bool
	m := mirrorBehind(t, farm, parts, pagesOf(10), func(w http.ResponseWriter, r *http.Request) bool {
		switch query := r.URL.Query(); {
		case query.Has("$filter"):
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprint(w, `{"odata.error":{"code":"-1, Microsoft.SharePoint.SPException"}}`)
		case query.Has("$skiptoken") && circle.Load():
			fmt.Fprintf(w, `{"value":[],"odata.nextLink":%q}`, r.URL.RequestURI())
		case query.Has("$skiptoken") && !query.Has("again"):
			fmt.Fprintf(w, `{"value":[],"odata.nextLink":%q}`, r.URL.RequestURI()+"&again=1")
		default:
			r.URL.RawQuery = strings.TrimSuffix(r.URL.RawQuery, "&again=1")
			return false
		}
		return true
	})
	m.sync()
	circle.Store(true)
	wantProblem(t, sourcetest.Collect(t.Context(), m.open().Read, "").Err, list.Incomplete, "circle")
}

func TestWideListsAreSplitOverQueries(t *testing.T) {
	for _, options := range []sim.Options{{Version: sim.SP2010}, {Version: sim.SP2013}, {}, {Version: sim.SP2016, LookupLimit: 5}} {
		farm, parts := newParts(options, 0)
		values := sim.Values{}
		for n := range 15 {
			person, long := fmt.Sprint("Person", n), fmt.Sprint(strings.Repeat("Long_x0020_", 12), n)
			parts.AddField(sim.Field{Name: person, Type: sim.User})
			parts.AddField(sim.Field{Name: long, Type: sim.Text})
			values[person], values[long] = farm.AddUser(person, ""), person
		}
		for range 25 {
			parts.Add(values)
		}
		m := newMirror(t, farm, parts, pagesOf(10))
		for range 2 {
			must(t, m.refresh())
			m.check()
			parts.Update(3, sim.Values{"Person14": nil})
		}
		if violations := farm.Violations(); options.LookupLimit == 0 && len(violations) > 0 {
			t.Error(violations)
		}
	}
}

func TestOnlyChosenColumnsAreAskedFor(t *testing.T) {
	farm := sim.New(sim.Options{})
	m := newMirror(t, farm, farm.AddSample(3).Parts, nil)
	m.definition.Columns = []string{"Qty"}
	must(t, m.refresh())
	if row := m.rows()[1]; len(row) != 2 || row["Qty"] != "37" || m.requestsWith("Supplier") > 0 {
		t.Errorf("got %v from %v", row, farm.Requests())
	}
}

func TestADateIsTheSitesDay(t *testing.T) {
	eachVersion(t, eachDialect, func(t *testing.T, version sim.Version) {
		vienna, err := time.LoadLocation("Europe/Vienna")
		must(t, err)
		farm, parts := newParts(sim.Options{Version: version, Zone: vienna}, 0, sim.Field{Name: "Due", Type: sim.DateTime, DateOnly: true})
		m := newMirror(t, farm, parts, nil)
		for i, month := range []time.Month{time.March, time.July} {
			parts.Add(sim.Values{"Due": time.Date(2026, month, 9, 0, 0, 0, 0, vienna)})
			if m.sync(); m.rows()[i]["Due"] != fmt.Sprintf("2026-%02d-09", int(month)) {
				t.Errorf("got %v for 9 %v", m.rows()[i], month)
			}
		}
	})
}

func TestThrottlingPausesVisiblyAndLeavesFewerWorkers(t *testing.T) {
	farm, parts := newParts(sim.Options{Latency: 20 * time.Millisecond}, 200)
	var windows, underWay, mostEarly, mostLate, waits atomic.Int32
	m := mirrorBehind(t, farm, parts, pagesOf(10), func(w http.ResponseWriter, r *http.Request) bool {
		if !r.URL.Query().Has("$filter") {
			return false
		}
		n, now := windows.Add(1), underWay.Add(1)
		switch {
		case n <= 4:
			mostEarly.Store(max(mostEarly.Load(), now))
		case n == 5:
			farm.Throttle(1, http.StatusTooManyRequests, time.Second)
		case n > 12:
			mostLate.Store(max(mostLate.Load(), now))
		}
		defer underWay.Add(-1)
		farm.ServeHTTP(w, r)
		return true
	})
	ctx := fetch.WithObserver(t.Context(), fetch.Observer{Waiting: func(time.Time, bool) { waits.Add(1) }})
	farm.ResetRequests()
	outcome := sourcetest.Collect(ctx, m.open().Read, "")
	must(t, outcome.Err)
	if len(outcome.Column("ID")) != 200 || waits.Load() == 0 || mostEarly.Load() < 2 || mostLate.Load() > 2 || len(farm.Violations()) > 0 {
		t.Errorf("%d rows, %d waits, %d then %d at a time, %v", len(outcome.Column("ID")), waits.Load(), mostEarly.Load(), mostLate.Load(), farm.Violations())
	}
	for _, r := range farm.Requests() {
		if !regexp.MustCompile(`^ISV\|\w+\|\w+/[\d.]+$`).MatchString(r.UserAgent) {
			t.Fatal("the User-Agent is", r.UserAgent)
		}
	}
}

func TestACopyResumesAfterASignInAndKeepsEditsMadeMeanwhile(t *testing.T) {
	eachVersion(t, restVersions, func(t *testing.T, version sim.Version) {
		farm, parts := newParts(sim.Options{Version: version}, 100)
		var signedIn atomic.Bool
		m := mirrorBehind(t, farm, parts, pagesOf(10), func(w http.ResponseWriter, r *http.Request) bool {
			expired := !signedIn.Load() && strings.Contains(r.URL.Query().Get("$filter"), "gt 50")
			if expired {
				w.WriteHeader(http.StatusUnauthorized)
			}
			return expired
		})
		wantProblem(t, m.refresh(), list.NeedsSignIn, "sign in")
		parts.Update(2, sim.Values{"Title": "edited behind the cursor"})
		parts.Delete(3)
		signedIn.Store(true)
		if m.sync(); m.requestsWith("gt%2040") > 0 || m.requestsWith("gt%2050") != 1 {
			t.Error("the copy did not resume at item 50:", farm.Requests())
		}
	})
}
