package sharepoint_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"satchel/internal/source"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func TestARefreshTakesFewRequests(t *testing.T) {
	eachVersion(t, eachDialect, func(t *testing.T, version sim.Version) {
		farm := sim.New(sim.Options{Version: version})
		m := newMirror(t, farm, farm.AddSample(2000).Parts, nil)
		m.sync()
		if requests := m.sync(); requests > 3 {
			t.Errorf("no changes took %d requests", requests)
		}
		for id := 1; id <= 2000; id += 20 {
			m.list.Update(id, sim.Values{"Qty": -1})
		}
		if requests := m.sync(); requests > 10 || (m.requestsWith("$batch") == 1) != (version == sim.Online) {
			t.Errorf("100 edits took %d requests, %d of them a $batch", requests, m.requestsWith("$batch"))
		}
	})
}

func TestWhatTheLogCannotTellStartsOver(t *testing.T) {
	const folder = 1
	for name, spoil := range map[string]func(l *sim.List, clock *time.Time){
		"an expired token": func(l *sim.List, _ *time.Time) { addItems(l, 1); l.ExpireTokens() },
		"a silent expiry":  func(l *sim.List, clock *time.Time) { *clock = clock.AddDate(0, 0, 61); addItems(l, 1) },
		"a new column":     func(l *sim.List, _ *time.Time) { l.AddField(sim.Field{Name: "Qty", Type: sim.Number}) },
		"a backup":         func(l *sim.List, _ *time.Time) { l.RestoreFromBackup() },
		"a bulk edit":      func(l *sim.List, _ *time.Time) { addItems(l, 1100) },
		"a deleted folder": func(l *sim.List, _ *time.Time) { l.Delete(folder) },
		"a renamed folder": func(l *sim.List, _ *time.Time) { l.Rename(folder, "Drafts") },
	} {
		t.Run(name, func(t *testing.T) {
			eachVersion(t, restVersions, func(t *testing.T, version sim.Version) {
				clock := time.Now()
				farm, parts := newParts(sim.Options{Version: version, SilentExpiry: name == "a silent expiry", Now: func() time.Time { return clock }}, 0)
				parts.AddIn(parts.AddFolder(0, "Plans"), sim.Values{"Title": "inside"})
				m := newMirror(t, farm, parts, nil)
				m.sync()
				token := sourcetest.Collect(t.Context(), m.open().Read, "").End.Token
				spoil(parts, &clock)
				if err := sourcetest.Collect(t.Context(), m.open().Changes, token).Err; !errors.Is(err, source.ErrStartOver) {
					t.Errorf("got %v, want ErrStartOver", err)
				}
				m.sync()
			})
		})
	}
}

func TestTheSweepCatchesWhatTheLogMisses(t *testing.T) {
	eachVersion(t, eachDialect, func(t *testing.T, version sim.Version) {
		farm, parts := newParts(sim.Options{Version: version}, 40)
		parts.Hide(5, true)
		m := newMirror(t, farm, parts, pagesOf(10))
		m.sync()
		parts.Hide(5, false)
		parts.Hide(31, true)
		m.ahead = 25 * time.Hour
		m.sync()
	})
}

func TestAStaleDigestIsRenewedAndAMissingBatchIsDoneWithout(t *testing.T) {
	farm, parts := newParts(sim.Options{}, 120)
	stale := false
	m := mirrorBehind(t, farm, parts, nil, func(w http.ResponseWriter, r *http.Request) bool {
		if stale && strings.HasSuffix(r.URL.Path, "GetChanges") {
			stale = false
			farm.ExpireDigests()
		}
		isBatch := strings.HasSuffix(r.URL.Path, "$batch")
		if isBatch {
			http.NotFound(w, r)
		}
		return isBatch
	})
	m.sync()
	for id := 1; id <= 60; id++ {
		parts.Update(id, sim.Values{"Title": "edited"})
	}
	stale = true
	if m.sync(); m.requestsWith("contextinfo") != 2 || m.requestsWith("ID+eq") != 2 {
		t.Error(farm.Requests())
	}
}
