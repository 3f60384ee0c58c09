package library

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/zeebo/xxh3"

	"satchel/internal/list"
	"satchel/internal/query"
	"satchel/internal/source"
	"satchel/internal/store"
)

const (
	viewsNote = "views"
	// viewsLast keeps a quiet refresh cheap, and viewsPatience keeps a finished one from waiting on an extra.
	viewsLast     = 24 * time.Hour
	viewsPatience = 20 * time.Second
)

// importedViews is the source's own views. They are kept beside the copy, and go with it.
type importedViews struct {
	AskedAt time.Time `json:"askedAt"`
	// Columns is the choice of columns that they were made for.
	Columns []string `json:"columns,omitempty"`
	Views   []View   `json:"views,omitempty"`
}

func loadImportedViews(copies *store.Store, id string) importedViews {
	var imported importedViews
	if _, err := copies.LoadNote(id, viewsNote, &imported); err != nil {
		return importedViews{} // The next refresh fetches them again.
	}
	return imported
}

// importViews fetches the source's views if they are due. On any failure the earlier ones stay.
func (l *Library) importViews(ctx context.Context, e *entry, from source.ViewSource, chosen []string, full bool) {
	l.mu.Lock()
	imported := e.imported
	l.mu.Unlock()
	if !full && slices.Equal(imported.Columns, chosen) && l.now().Sub(imported.AskedAt).Abs() < viewsLast {
		return
	}
	patient, cancel := context.WithTimeout(ctx, viewsPatience)
	defer cancel()
	found, err := from.Views(patient)
	columns, columnsErr := l.storedColumns(e)
	if ctx.Err() != nil || columnsErr != nil {
		return
	}
	if imported.AskedAt, imported.Columns = l.now(), chosen; err == nil {
		imported.Views = adoptViews(found, columns)
	}
	l.mu.Lock()
	e.imported = imported
	l.mu.Unlock()
	_ = l.storeOf(e).SaveNote(e.id, viewsNote, imported) // Without the note they are only fetched sooner.
}

func adoptViews(found []list.SourceView, columns []list.Column) []View {
	views := make([]View, len(found))
	var names []string
	for i, view := range found {
		name := numbered(view.Name, "View", func(name string) bool { return containsFold(names, name) })
		names = append(names, name)
		views[i] = View{
			ID: "source-" + strconv.FormatUint(xxh3.HashString(name), 36), FromSource: true, Skipped: view.Skipped,
			ViewDraft: ViewDraft{
				Name: name, Spec: query.Spec{Where: view.Where, Sort: view.Sort, Group: view.Group},
				Layout: layoutShowing(view.Columns, columns),
			},
		}
	}
	return views
}
