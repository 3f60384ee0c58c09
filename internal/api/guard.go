package api

import (
	"crypto/subtle"
	"net"
	"net/http"
	"strings"

	"satchel/internal/list"
	"satchel/internal/shell"
)

// guard keeps a loopback port from other users of the computer and from pages on other sites.
type guard struct {
	// address is the host and port that the site listens on.
	address string
	token   string
	next    http.Handler
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", shell.ContentPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")

	switch {
	case !g.isOwnHost(r.Host):
		refuse(w, r, http.StatusForbidden, "Satchel answers only at the address that “satchel serve” printed. Open that address.")
	case isFromElsewhere(r):
		refuse(w, r, http.StatusForbidden, "Satchel does not answer other sites. Open the address that “satchel serve” printed.")
	case r.Method == http.MethodGet && r.URL.Path == "/" && g.isToken(r.URL.Query().Get("token")):
		// The redirect takes the token out of the address bar.
		http.SetCookie(w, &http.Cookie{Name: g.cookieName(), Value: g.token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode})
		http.Redirect(w, r, "/", http.StatusSeeOther)
	case !g.isAdmitted(r):
		refuse(w, r, http.StatusUnauthorized, "Open the whole address that “satchel serve” printed, with its token. It is new each time Satchel starts.")
	default:
		g.next.ServeHTTP(w, r)
	}
}

// isOwnHost refuses a foreign name that was made to resolve to this computer.
func (g guard) isOwnHost(host string) bool {
	if _, _, err := net.SplitHostPort(host); err != nil {
		host += ":80"
	}
	return host == g.address || strings.EqualFold(host, "localhost:"+g.port())
}

// isFromElsewhere also catches pages on other ports of this computer, to which a browser does send the cookie.
func isFromElsewhere(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		return origin != "http://"+r.Host
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return isAPI(r) && site != "" && site != "same-origin" && site != "none"
}

func (g guard) isAdmitted(r *http.Request) bool {
	if cookie, err := r.Cookie(g.cookieName()); err == nil && g.isToken(cookie.Value) {
		return true
	}
	bearer, found := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	return found && g.isToken(bearer)
}

func (g guard) isToken(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(g.token)) == 1
}

// cookieName holds the port, since cookies do not tell ports apart.
func (g guard) cookieName() string { return "satchel-" + g.port() }

func (g guard) port() string { return g.address[strings.LastIndexByte(g.address, ':')+1:] }

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

func refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	if isAPI(r) {
		writeProblem(w, status, list.Problemf(list.Denied, "%s", message))
	} else {
		http.Error(w, message, status)
	}
}
