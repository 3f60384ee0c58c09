package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"satchel/internal/library"
)

const (
	overviewPath = "/api/overview"
	longestPoll  = 20 * time.Second
)

type overviewInput struct {
	After uint64 `query:"after" doc:"Wait, for 20 seconds at most, until the sequence is other than this"`
}

// lookupInput takes the name as a parameter, since a name such as ".." cannot stand in a path.
type lookupInput struct {
	Name string `query:"name"`
}

func listRoutes(api huma.API, lib *library.Library) {
	answer(api, "overview", http.MethodGet, overviewPath, func(ctx context.Context, input *overviewInput) (library.Overview, error) {
		poll, cancel := context.WithTimeout(ctx, longestPoll)
		defer cancel()
		lib.AwaitChange(poll, input.After)
		return lib.Overview(ctx)
	})
	answer(api, "lookup", http.MethodGet, "/api/lookup", func(ctx context.Context, input *lookupInput) (library.Status, error) {
		return lib.Status(ctx, input.Name)
	})
	answer(api, "add", http.MethodPost, "/api/lists", func(ctx context.Context, input *bodyOf[library.NewList]) (library.Status, error) {
		return lib.Add(ctx, input.Body)
	})
	answer(api, "preview", http.MethodPost, "/api/preview", func(ctx context.Context, input *bodyOf[library.NewList]) (library.Preview, error) {
		return lib.Preview(ctx, input.Body)
	})
	answer(api, "previewSaved", http.MethodPost, "/api/lists/{id}/preview", func(ctx context.Context, input *listInput[library.Changes]) (library.Preview, error) {
		return lib.PreviewSaved(ctx, input.ID, input.Body)
	})
	answer(api, "edit", http.MethodPatch, "/api/lists/{id}", func(ctx context.Context, input *listInput[library.Changes]) (library.Edited, error) {
		return lib.Edit(ctx, input.ID, input.Body)
	})
	perform(api, "clear", http.MethodPost, "/api/lists/{id}/clear", onList(lib.Clear))
	perform(api, "remove", http.MethodDelete, "/api/lists/{id}", onList(lib.Remove))
}
