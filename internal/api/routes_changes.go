package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"satchel/internal/library"
)

type seenRequest struct {
	Through time.Time `json:"through" doc:"The time of the latest entry that was shown"`
}

type marksInput struct {
	ID    string    `path:"id" doc:"The list's ID or name"`
	Since time.Time `query:"since"`
}

type activityLog struct {
	Refreshes []library.ListActivity `json:"refreshes"`
}

func changeRoutes(api huma.API, lib *library.Library) {
	answer(api, "history", http.MethodGet, "/api/lists/{id}/changes", func(ctx context.Context, input *listPath) (library.History, error) {
		return lib.History(ctx, input.ID)
	})
	answer(api, "rowChanges", http.MethodPost, "/api/lists/{id}/changes", func(ctx context.Context, input *listInput[library.ChangeQuery]) (library.RowChanges, error) {
		return lib.RowChanges(ctx, input.ID, input.Body)
	})
	perform(api, "markSeen", http.MethodPost, "/api/lists/{id}/seen", func(ctx context.Context, input *listInput[seenRequest]) error {
		return lib.MarkSeen(ctx, input.ID, input.Body.Through)
	})
	answer(api, "marks", http.MethodGet, "/api/lists/{id}/marks", func(ctx context.Context, input *marksInput) (library.Marks, error) {
		return lib.Marks(ctx, input.ID, input.Since)
	})
	answer(api, "activity", http.MethodGet, "/api/activity", func(ctx context.Context, _ *struct{}) (activityLog, error) {
		refreshes, err := lib.Activity(ctx)
		return activityLog{Refreshes: refreshes}, err
	})
}

// History describes what is remembered of a list's changes.
func (c Client) History(ctx context.Context, id string) (library.History, error) {
	return call[library.History](ctx, c, http.MethodGet, pathOf(id)+"/changes", nil)
}

// RowChanges reads a list's changes field by field.
func (c Client) RowChanges(ctx context.Context, id string, wanted library.ChangeQuery) (library.RowChanges, error) {
	return call[library.RowChanges](ctx, c, http.MethodPost, pathOf(id)+"/changes", wanted)
}
