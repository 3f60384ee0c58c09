package refresh_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"satchel/internal/list"
	"satchel/internal/proptest"
	"satchel/internal/refresh"
	"satchel/internal/source"
	"satchel/internal/store"
	st "satchel/internal/store/storetest"
)

type copier struct {
	refresh.Job
	t st.Failer
}

func newCopier(t *testing.T, from source.Source, key ...string) *copier {
	return &copier{refresh.Job{Store: st.Open(t), Definition: list.Definition{ID: "a", Key: key}, Source: from}, t}
}

func (c *copier) succeeds(want list.Tally) {
	c.t.Helper()
	got, err := refresh.Run(context.Background(), c.Job)
	st.Must(c.t, err)
	if got != want {
		c.t.Fatal("the refresh reports", got, "but should report", want)
	}
}

func (c *copier) fails(want list.Cause) {
	c.t.Helper()
	if _, err := refresh.Run(context.Background(), c.Job); list.CauseOf(err) != want {
		c.t.Fatal("the refresh gave", err, "but should fail as", want)
	}
}

func (c *copier) rows() []st.Row { return st.Current(c.t, c.Store, c.Definition.ID) }

func (c *copier) summary() store.Summary {
	summary, err := c.Store.Summary(c.Definition.ID)
	st.Must(c.t, err)
	return summary
}

func TestFirstCopyShowsAtOnceAndResumes(t *testing.T) {
	from := &pages{rows: numbered(100, "a"), size: 20}
	c := newCopier(t, from, "id")
	var shown []int
	c.Published = func() { shown = append(shown, c.summary().Rows) }
	from.cutAt(50)
	c.fails(list.Unreachable)
	st.Same(t, c.rows(), from.rows[:50])
	if shown[0] != 10 || c.summary().Complete {
		t.Fatalf("versions had %v rows; the last is %+v", shown, c.summary())
	}
	c.succeeds(list.Tally{Added: 50})
	st.Same(t, c.rows(), from.rows)
	if !slices.Equal(from.starts, []string{"", "40"}) || !c.summary().Complete {
		t.Errorf("reads began at %q; the copy is %+v", from.starts, c.summary())
	}
}

func TestRestartedFirstCopyNeverShrinks(t *testing.T) {
	from := &pages{rows: numbered(100, "a"), size: 20}
	c := newCopier(t, from, "id")
	from.cutAt(60)
	c.fails(list.Unreachable)
	from.once(0, func() error { from.cutAt(10); return source.ErrStartOver })
	c.fails(list.Unreachable)
	st.Same(t, c.rows(), from.rows[:60])
}

func TestCutRefreshShowsNothingAndResumes(t *testing.T) {
	from := &pages{rows: numbered(100, "old"), size: 20}
	c := newCopier(t, from, "id")
	c.succeeds(list.Tally{Added: 100})
	from.rows = numbered(90, "new")
	from.cutAt(70)
	c.fails(list.Unreachable)
	st.Same(t, c.rows(), numbered(100, "old"))
	c.succeeds(list.Tally{Changed: 90, Removed: 10})
	st.Same(t, c.rows(), from.rows)
	if from.starts[2] != "60" {
		t.Errorf("reads began at %q", from.starts)
	}
}

func TestShortListingRemovesNothing(t *testing.T) {
	from := &pages{rows: numbered(60, "a"), size: 20, end: source.End{Total: 60}}
	c := newCopier(t, from, "id")
	c.succeeds(list.Tally{Added: 60})
	from.rows = from.rows[:42]
	c.fails(list.Incomplete)
	st.Same(t, c.rows(), numbered(60, "a"))
	if c.summary().Complete {
		t.Error("the copy passes for whole")
	}
}

func TestShiftingPagesLoseAndRepeatNothing(t *testing.T) {
	for _, key := range [][]string{{"id"}, nil} {
		from := &pages{rows: numbered(60, "a"), size: 20, end: source.End{MayShift: true}}
		c := newCopier(t, from, key...)
		c.succeeds(list.Tally{Added: 60})

		from.once(20, func() error { from.rows = from.rows[1:]; return nil })
		c.succeeds(list.Tally{})
		c.succeeds(list.Tally{Removed: 1})
		st.Same(t, c.rows(), from.rows)

		from.once(20, func() error { from.rows = slices.Insert(from.rows, 0, st.Row{"id": "new"}); return nil })
		_, err := refresh.Run(t.Context(), c.Job)
		st.Must(t, err)
		if got := c.summary(); got.Rows > len(from.rows) || len(got.Notices) > 0 {
			t.Errorf("with the key %v the copy is %+v", key, got)
		}
	}
}

func TestRowsWithAnUnsoundKeyAreAllKept(t *testing.T) {
	from := &pages{size: 2, end: source.End{MayShift: true}, rows: []st.Row{
		{"id": "1", "v": "a"}, {"id": "1", "v": "a"}, {"id": "1", "v": "b"}, {"v": "c"}, {"id": "2"},
	}}
	c := newCopier(t, from, "id")
	c.succeeds(list.Tally{Added: 5})
	st.Same(t, c.rows(), from.rows)
	if notices := c.summary().Notices; len(notices) != 1 || !strings.Contains(notices[0], "in 3 rows") {
		t.Errorf("notices: %q", notices)
	}
	from.rows = from.rows[1:]
	c.succeeds(list.Tally{Removed: 1})
	st.Same(t, c.rows(), from.rows)
}

func TestStoppingKeepsWhatArrived(t *testing.T) {
	from := &pages{rows: numbered(100, "a"), size: 20}
	c := newCopier(t, from, "id")
	ctx, stop := context.WithCancel(t.Context())
	from.once(40, func() error { stop(); return nil })
	if _, err := refresh.Run(ctx, c.Job); list.CauseOf(err) != list.Cancelled || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	st.Same(t, c.rows(), from.rows[:40])
}

func TestPanickingSourceFailsOnlyItsRefresh(t *testing.T) {
	newCopier(t, &pages{size: 2, beforeBatch: func(int) error { panic("oops") }}).fails(list.Internal)
}

func byID(rows []st.Row) map[string]st.Row {
	found := map[string]st.Row{}
	for _, row := range rows {
		found[row["id"]] = row
	}
	return found
}

func difference(before, after []st.Row) (tally list.Tally) {
	old := byID(before)
	for id, row := range byID(after) {
		if was, found := old[id]; !found {
			tally.Added++
		} else if !maps.Equal(was, row) {
			tally.Changed++
		}
	}
	tally.Removed = len(before) + tally.Added - len(after)
	return tally
}

func TestCopyFollowsRandomEdits(t *testing.T) {
	s, lists := st.Open(t), 0
	proptest.Check(t, 12, func(t *rapid.T) {
		lists++
		from := &feed{pages: pages{rows: numbered(rapid.SampledFrom([]int{0, 30, store.SegmentRows + 30}).Draw(t, "rows"), "a"), size: 2000}}
		c := &copier{refresh.Job{Store: s, Definition: list.Definition{ID: fmt.Sprint(lists), Key: []string{"id"}}, Source: from}, t}
		var before []st.Row
		for range rapid.SampledFrom([]int{3, 24}).Draw(t, "refreshes") {
			for range rapid.IntRange(0, 6).Draw(t, "edits") {
				id := fmt.Sprint(rapid.IntRange(0, 50).Draw(t, "id"))
				if rapid.IntRange(0, 3).Draw(t, "kind") == 3 {
					from.remove(id)
				} else {
					from.put(st.Row{"id": id, rapid.SampledFrom([]string{"note", "x", "y"}).Draw(t, "column"): rapid.StringMatching(`[ab]`).Draw(t, "value")})
				}
			}
			from.isExpired = rapid.IntRange(0, 4).Draw(t, "expiry") == 4
			c.succeeds(difference(before, from.rows))
			if before = c.rows(); from.isExpired {
				st.Same(t, before, from.rows)
			} else if left := difference(before, from.rows); left != (list.Tally{}) {
				t.Fatalf("the copy is off by %v", left)
			}
		}
	})
}
