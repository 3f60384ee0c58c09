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

// ContentPolicy lets the page load only itself. Dialogs need an inline style sheet, and thumbnails are data: addresses.
const ContentPolicy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; " +
	"img-src 'self' data:; font-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Route sends /api/ to the API and everything else to the page's handler, under a content policy.
func Route(api, page http.Handler, policy string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/api/") {
			w.Header().Set("Content-Security-Policy", policy)
			page.ServeHTTP(w, r)
			return
		}
		defer answerPanic(w, r)
		api.ServeHTTP(w, r)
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
