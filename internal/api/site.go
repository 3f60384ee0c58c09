package api

import (
	"context"
	"crypto/rand"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"strings"

	"satchel/internal/list"
)

// DefaultListen is a free port on loopback.
const DefaultListen = "127.0.0.1:0"

const unbuiltPage = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Satchel</title>
<body style="font: 16px/1.5 system-ui; max-width: 36em; margin: 4em auto">
<h1>This Satchel was built without its pages</h1>
<p>Run <code>go run ./build run</code> in the source folder to build them. Every command works without them.</p>`

// Site offers the page and the API to a browser on this computer.
type Site struct {
	listener net.Listener
	token    string
}

// Listen opens a port for a site. It refuses any address but a loopback one.
func Listen(ctx context.Context, address string) (*Site, error) {
	host, port, err := net.SplitHostPort(address)
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	place, parseErr := netip.ParseAddrPort(net.JoinHostPort(host, port))
	if err != nil || parseErr != nil || !place.Addr().IsLoopback() {
		return nil, list.Problemf(list.Invalid, "Satchel listens only on this computer's loopback address, and “%s” is not that with a port. Use one like 127.0.0.1:8080.", address)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", place.String())
	if err != nil {
		return nil, list.Problemf(list.Internal, "Satchel cannot listen on %s (%v). Choose another port, or 0 for any free one.", address, err).Because(err)
	}
	return &Site{listener: listener, token: rand.Text()}, nil
}

// URL is the address that lets a browser in.
func (s *Site) URL() string {
	return "http://" + s.listener.Addr().String() + "/?token=" + s.token
}

// Close gives up the port of a site that was never served.
func (s *Site) Close() error { return s.listener.Close() }

// Serve answers until ctx ends. assets may be nil.
func (s *Site) Serve(ctx context.Context, assets fs.FS, api http.Handler) error {
	mux := http.NewServeMux()
	mux.Handle("/api/", api)
	mux.Handle("/", pages(assets))
	server := &http.Server{
		Handler:           guard{address: s.listener.Addr().String(), token: s.token, next: mux},
		ReadHeaderTimeout: headerTimeout,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func pages(assets fs.FS) http.Handler {
	if assets != nil {
		if _, err := fs.Stat(assets, "index.html"); err == nil {
			return http.FileServerFS(assets)
		}
	}
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, unbuiltPage)
	})
}
