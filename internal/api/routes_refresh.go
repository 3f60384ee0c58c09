package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"satchel/internal/library"
)

func refreshRoutes(api huma.API, lib *library.Library) {
	answer(api, "refresh", http.MethodPost, "/api/lists/{id}/refresh", func(ctx context.Context, input *listInput[library.RefreshOptions]) (library.Status, error) {
		return lib.Refresh(ctx, input.ID, input.Body)
	})
	answer(api, "wait", http.MethodPost, "/api/lists/{id}/wait", func(ctx context.Context, input *listPath) (library.Status, error) {
		return lib.Wait(ctx, input.ID)
	})
	perform(api, "open", http.MethodPost, "/api/lists/{id}/open", onList(lib.Opened))
	perform(api, "cancel", http.MethodPost, "/api/lists/{id}/cancel", onList(lib.Cancel))
}
