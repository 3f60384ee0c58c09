package oauth

import (
	"context"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"time"
)

const closingPage = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">
<title>Satchel</title><body style="font: 16px/1.5 system-ui; margin: 25vh 2em; text-align: center"><p>%s</p></body></html>`

// callback is where the browser comes back to, on this computer alone.
type callback struct {
	address, state string
	answers        chan url.Values
	server         *http.Server
}

func listen(ctx context.Context, state string) (*callback, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	c := &callback{address: "http://" + listener.Addr().String() + "/callback", state: state, answers: make(chan url.Values, 1)}
	c.server = &http.Server{Handler: c, ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = c.server.Serve(listener) }()
	return c, nil
}

// ServeHTTP takes the first answer with the right state. Any other request, such as an old tab's, ends nothing.
func (c *callback) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Referrer-Policy", "no-referrer")
	answer := r.URL.Query()
	if subtle.ConstantTimeCompare([]byte(answer.Get("state")), []byte(c.state)) != 1 {
		w.WriteHeader(http.StatusBadRequest)
		_, _ = fmt.Fprintf(w, closingPage, "This page belongs to another sign-in. Close it and go back to Satchel.")
		return
	}
	message := "You can close this tab and go back to Satchel."
	if answer.Has("error") {
		message = "You were not signed in. Close this tab; Satchel says what to do next."
	}
	_, _ = fmt.Fprintf(w, closingPage, message)
	select {
	case c.answers <- answer:
	default:
	}
}

// close lets the closing page go out, but does not wait for the spare connections that browsers open.
func (c *callback) close(ctx context.Context) {
	brief, cancel := context.WithTimeout(ctx, 250*time.Millisecond)
	defer cancel()
	_ = c.server.Shutdown(brief)
	_ = c.server.Close()
}
