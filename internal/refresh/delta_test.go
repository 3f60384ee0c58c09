package refresh_test

import (
	"context"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source"
	st "satchel/internal/store/storetest"
)

type sweeper struct{ feed }

func (s *sweeper) Keys(_ context.Context, found func([]string)) error {
	for _, row := range s.rows {
		found([]string{row["id"]})
	}
	return nil
}

func (s *sweeper) Rows(_ context.Context, keys []string, emit source.Emit) error {
	var rows []st.Row
	for _, key := range keys {
		rows = append(rows, s.rows[s.find(key)])
	}
	return emit(st.Batch(rows))
}

func TestWhatTheFeedMissesIsCaughtInTime(t *testing.T) {
	from := &sweeper{feed{pages: pages{rows: numbered(10, "a"), size: 4}}}
	c := newCopier(t, from, "id")
	now := time.Now()
	c.Now = func() time.Time { return now }
	c.succeeds(list.Tally{Added: 10})

	from.rows = numbered(11, "a")[1:]
	from.rows[0]["note"] = "renamed"
	c.succeeds(list.Tally{})
	now = now.Add(25 * time.Hour)
	c.succeeds(list.Tally{Added: 1, Removed: 1})
	if len(from.starts) != 1 {
		t.Errorf("the sweep took a full pass: %q", from.starts)
	}
	now = now.AddDate(0, 0, 7)
	c.succeeds(list.Tally{Changed: 1})
	st.Same(t, c.rows(), from.rows)
}

func TestEditDuringTheFirstCopyIsCaughtUp(t *testing.T) {
	from := &feed{pages: pages{rows: numbered(10, "a"), size: 4}}
	from.once(6, func() error { from.put(st.Row{"id": "1", "note": "b"}); return nil })
	c := newCopier(t, from, "id")
	c.succeeds(list.Tally{Added: 10})
	st.Same(t, c.rows(), from.rows)
}

func TestOnlyChosenColumnsAreStored(t *testing.T) {
	c := newCopier(t, &pages{rows: []st.Row{{"id": "1", "name": "a", "salary": "9"}}, size: 2}, "id")
	c.Definition.Columns = []string{"name"}
	c.succeeds(list.Tally{Added: 1})
	st.Same(t, c.rows(), []st.Row{{"id": "1", "name": "a"}})
}
