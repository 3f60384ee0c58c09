package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"satchel/internal/library"
)

const doctorPath = "/api/doctor"

type alertPath struct {
	Kind string `path:"kind"`
}

func healthRoutes(api huma.API, lib *library.Library) {
	answer(api, "doctor", http.MethodPost, doctorPath, func(ctx context.Context, _ *struct{}) (library.Diagnosis, error) {
		return lib.Diagnose(ctx)
	})
	perform(api, "dismiss", http.MethodDelete, "/api/alerts/{kind}", func(ctx context.Context, input *alertPath) error {
		return lib.Dismiss(ctx, input.Kind)
	})
	perform(api, "restore", http.MethodPost, "/api/lists/{id}/restore", onList(lib.Restore))
	perform(api, "keepNew", http.MethodPost, "/api/lists/{id}/keep-new", onList(lib.KeepNew))
}

// Diagnose checks everything, or as much as it can if the library does not open.
func (l *Link) Diagnose(ctx context.Context) (library.Diagnosis, error) {
	if _, err := l.Preferences(ctx); err != nil && ctx.Err() == nil {
		return library.DiagnoseClosed(l.dir, err), nil
	}
	return call[library.Diagnosis](ctx, l.Client, http.MethodPost, doctorPath, nil)
}

// Restore goes back to a list's earlier copy.
func (c Client) Restore(ctx context.Context, id string) error {
	return c.perform(ctx, http.MethodPost, pathOf(id)+"/restore", nil)
}

// KeepNew lets go of a list's earlier copy.
func (c Client) KeepNew(ctx context.Context, id string) error {
	return c.perform(ctx, http.MethodPost, pathOf(id)+"/keep-new", nil)
}
