package api

import (
	"context"
	"maps"
	"net/http"
	"sync"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"
)

const (
	// requestHeader names a request, so that it can be cancelled where the connection cannot tell: in the window.
	requestHeader = "Satchel-Request"
	// overtaking is how long a cancel waits for a request that it may have overtaken.
	overtaking = 10 * time.Second
)

type cancelRequest struct {
	Request string `json:"request" minLength:"1" maxLength:"200" doc:"The Satchel-Request header of the read to stop. No two requests may share one"`
}

// namedRequests tracks the requests that can be cancelled.
type namedRequests struct {
	mu      sync.Mutex
	running map[string]context.CancelFunc
	early   map[string]time.Time
}

// cancelRoute must come first, since it applies only to the routes after it.
func cancelRoute(api huma.API) {
	requests := &namedRequests{running: map[string]context.CancelFunc{}, early: map[string]time.Time{}}
	api.UseMiddleware(requests.track)
	perform(api, "cancelRequest", http.MethodPost, "/api/cancel", func(_ context.Context, input *bodyOf[cancelRequest]) error {
		requests.cancel(input.Body.Request)
		return nil
	})
}

func (n *namedRequests) track(exchange huma.Context, next func(huma.Context)) {
	id := exchange.Header(requestHeader)
	if id == "" {
		next(exchange)
		return
	}
	ctx, cancel := context.WithCancel(exchange.Context())
	defer cancel()
	if !n.begin(id, cancel) {
		_, w := humago.Unwrap(exchange)
		problem := asProblem(context.Canceled)
		writeProblem(w, statusOf(problem.Cause), problem)
		return
	}
	defer n.end(id)
	next(huma.WithContext(exchange, ctx))
}

// begin reports false if the request's cancel came first.
func (n *namedRequests) begin(id string, cancel context.CancelFunc) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	if time.Since(n.early[id]) < overtaking {
		delete(n.early, id)
		return false
	}
	n.running[id] = cancel
	return true
}

func (n *namedRequests) end(id string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	delete(n.running, id)
}

func (n *namedRequests) cancel(id string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if cancel, isRunning := n.running[id]; isRunning {
		cancel()
		return
	}
	maps.DeleteFunc(n.early, func(_ string, at time.Time) bool { return time.Since(at) >= overtaking })
	n.early[id] = time.Now()
}
