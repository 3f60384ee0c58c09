package shell

import (
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"runtime/debug"
	"strings"

	"satchel/internal/list"
)

// Middleware sends /api/ to the API and everything else to the page's handler.
func (o Options) Middleware(page http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/api/") {
			page.ServeHTTP(w, r)
			return
		}
		defer answerPanic(w, r)
		o.API.ServeHTTP(w, r)
	})
}

// answerPanic keeps one bad request from closing the window: unlike net/http, a web view recovers nothing.
func answerPanic(w http.ResponseWriter, r *http.Request) {
	cause := recover()
	if cause == nil {
		return
	}
	log.Printf("panic serving %s: %v\n%s", r.URL.Path, cause, debug.Stack())
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(http.StatusInternalServerError)
	_ = json.NewEncoder(w).Encode(list.AsProblem(fmt.Errorf("%v", cause)))
}
