package api

import (
	"context"
	"net/http"
	"net/url"
	"strconv"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"satchel/internal/export"
	"satchel/internal/library"
	"satchel/internal/list"
	"satchel/internal/query"
)

const (
	matchesHeader = "Satchel-Matches"
	// problemTrailer tells a client that accepts trailers why the rows broke off.
	problemTrailer = "Satchel-Problem"
)

// StreamRequest asks for the rows of a query as text, all from one version of the list.
type StreamRequest struct {
	export.Options
	Spec   query.Spec `json:"spec"`
	Offset int        `json:"offset,omitempty" minimum:"0"`
	Limit  *int       `json:"limit,omitempty" minimum:"0" doc:"Every row, if left out"`
}

func streamRoute(api huma.API, lib *library.Library) {
	operation := huma.Operation{OperationID: "stream", Method: http.MethodPost, Path: "/api/lists/{id}/stream"}
	huma.Register(api, operation, func(ctx context.Context, input *listInput[StreamRequest]) (*huma.StreamResponse, error) {
		if ctx.Value(http.ServerContextKey) == nil {
			// The window's asset server has no connection to break, so a failure would look like success.
			return nil, asStatusError(list.Problemf(list.Invalid, "Rows cannot be streamed to the window. Ask for them a page at a time."))
		}
		return &huma.StreamResponse{Body: func(exchange huma.Context) {
			r, w := humago.Unwrap(exchange)
			stream(w, r, func(body *streamBody) error {
				return lib.Select(ctx, input.ID, input.Body.Spec, func(ctx context.Context, rows library.Selection) error {
					w.Header().Set(matchesHeader, strconv.Itoa(rows.Len()))
					return writeRows(ctx, body, rows, input.Body)
				})
			})
		}}, nil
	})
}

func writeRows(ctx context.Context, body *streamBody, rows library.Selection, request StreamRequest) error {
	writer, err := export.NewWriter(body, rows.Columns, request.Options)
	if err != nil {
		return err
	}
	limit := -1
	if request.Limit != nil {
		limit = *request.Limit
	}
	if err := rows.Each(ctx, request.Offset, limit, writer.Write); err != nil {
		return err
	}
	return writer.Close()
}

// streamBody remembers whether the response has begun.
type streamBody struct {
	w     http.ResponseWriter
	begun bool
}

func (b *streamBody) Write(text []byte) (int, error) {
	b.begun = true
	return b.w.Write(text)
}

// stream sends what produce writes, and makes sure that its failure is never taken for the end.
func stream(w http.ResponseWriter, r *http.Request, produce func(*streamBody) error) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Trailer", problemTrailer)
	body := &streamBody{w: w}
	problem := asProblem(produce(body))
	switch {
	case problem == nil:
	case !body.begun:
		writeProblem(w, statusOf(problem.Cause), problem)
	case r.Header.Get("TE") == "trailers":
		w.Header().Set(problemTrailer, url.QueryEscape(problem.Message))
	default:
		panic(http.ErrAbortHandler)
	}
}
