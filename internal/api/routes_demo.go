package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"satchel/internal/library"
)

type demoRequest struct {
	Rows int `json:"rows,omitempty"`
}

func demoRoutes(api huma.API, lib *library.Library) {
	answer(api, "addDemo", http.MethodPost, "/api/demo", func(ctx context.Context, input *bodyOf[demoRequest]) (library.Status, error) {
		return lib.AddDemo(ctx, input.Body.Rows)
	})
	perform(api, "connectDemo", http.MethodPut, "/api/demo/connection", func(ctx context.Context, input *bodyOf[library.DemoStatus]) error {
		return lib.ConnectDemo(ctx, input.Body.Connected)
	})
}

// AddDemo adds the demo, or returns the one that is there.
func (c Client) AddDemo(ctx context.Context, rows int) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodPost, "/api/demo", demoRequest{Rows: rows})
}
