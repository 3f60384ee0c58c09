package library

import (
	"context"
	"slices"
	"testing"

	"satchel/internal/library/librarytest"
	"satchel/internal/list"
	"satchel/internal/query"
)

func storedColumns(t *testing.T, l *Library, name string) (ids []string) {
	t.Helper()
	check(l.Select(t.Context(), name, query.Spec{}, func(_ context.Context, rows Selection) error {
		for _, column := range rows.Columns {
			ids = append(ids, column.ID)
		}
		return nil
	}))
	return ids
}

func TestAPreviewSavesNothing(t *testing.T) {
	l, source := setUp(t)
	preview := must(l.Preview(t.Context(), NewList{URL: source.URL + "/parts"}))
	if preview.Name != "Parts" || preview.Choices != nil || len(preview.Rows) != previewRows ||
		preview.Columns[0].Type != list.Number || preview.Rows[1][0] != "2" {
		t.Errorf("got %+v", preview)
	}
	if lists := must(l.Overview(t.Context())).Lists; len(lists) != 0 {
		t.Errorf("saved %v", lists)
	}
}

func TestTheOldCopyStaysUntilTheNewOneIsWhole(t *testing.T) {
	l, source := setUp(t)
	addAndWait(t, l, NewList{URL: source.URL + "/parts"})
	all := storedColumns(t, l, "parts")

	source.Fail(librarytest.Missing, 3)
	must(l.Edit(t.Context(), "parts", Changes{Settings: Settings{Columns: []string{"ID"}}}))
	must(l.Wait(t.Context(), "parts"))
	expectState(t, l, "parts", list.Failed, 250)
	if got := storedColumns(t, l, "parts"); !slices.Equal(got, all) {
		t.Errorf("half a new copy left the columns %v", got)
	}

	source.Fail("none", 1)
	l = reopen(t, l, 0)
	must(l.Refresh(t.Context(), "parts", RefreshOptions{Wait: true}))
	if got := storedColumns(t, l, "parts"); !slices.Equal(got, []string{"id"}) {
		t.Errorf("the new copy has the columns %v", got)
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	l, source := setUp(t)
	addAndWait(t, l, NewList{URL: source.URL + "/parts"})
	addAndWait(t, l, NewList{URL: source.URL + "/tools"})
	for _, changes := range []Changes{
		{Name: new("TOOLS"), Settings: Settings{Workers: new(2)}},
		{Name: new(" ")},
		{Name: new("x"), Settings: Settings{PageSize: new(LargestPage + 1)}},
		{Name: new("x"), Settings: Settings{Columns: []string{"id,nope"}}},
		{Name: new("x"), Settings: Settings{Key: []string{"nope"}}},
	} {
		if _, err := l.Edit(t.Context(), "parts", changes); list.CauseOf(err) != list.Invalid {
			t.Errorf("%+v gave %v", changes, err)
		}
	}
	if status := expectState(t, l, "parts", list.Fresh, 250); *status.Settings.Workers != 0 {
		t.Errorf("saved %d workers", *status.Settings.Workers)
	}

	source.Close()
	if edited := must(l.Edit(t.Context(), "parts", Changes{Name: new("PARTS")})); edited.Recopying || edited.Name != "PARTS" {
		t.Errorf("a new name with no network gave %+v", edited)
	}
}
