package fetch

import (
	"errors"
	"net/http"
	"net/url"

	"satchel/internal/list"
)

// Refusal is how a server asked for a sign-in. It lies behind the problem, for errors.As.
type Refusal struct {
	// Host is the name of the list's server, without a port.
	Host   string
	Status int
	Header http.Header
	// Page is the sign-in page that came back or was redirected to, without its query. It may be nil.
	Page *url.URL
}

func (r *Refusal) Error() string { return "a sign-in was asked for" }

// Unwrap gives StatusOf an error status.
func (r *Refusal) Unwrap() error {
	if r.Status < http.StatusBadRequest {
		return nil
	}
	return statusError(r.Status)
}

// RefusalOf returns the refusal behind an error, or nil.
func RefusalOf(err error) *Refusal {
	refusal, _ := errors.AsType[*Refusal](err)
	return refusal
}

// NewRefusal records an answer that turns a request down.
func NewRefusal(answer *http.Response) *Refusal {
	header := answer.Header.Clone()
	header.Del("Set-Cookie")
	return &Refusal{Host: answer.Request.URL.Hostname(), Status: answer.StatusCode, Header: header}
}

func pageRefusal(answer *http.Response, page *url.URL) *Refusal {
	refusal := NewRefusal(answer)
	refusal.Page = &url.URL{Scheme: page.Scheme, Host: page.Host, Path: page.Path}
	return refusal
}

// AsksForSignIn reports whether an answer is a 401, or the 403 that SharePoint sends in its place.
func AsksForSignIn(answer *http.Response) bool {
	return answer.StatusCode == http.StatusUnauthorized ||
		answer.StatusCode == http.StatusForbidden && answer.Header.Get("X-Forms_based_auth_required") != ""
}

func (c *Client) signInProblem(answer *http.Response) error {
	if target := answer.Request.URL; !c.isHome(target) {
		return list.Problemf(list.NeedsSignIn, "%s leads on to %s, which wants you to sign in. Add the list by its address there.",
			c.Host(), origin(target)).Because(statusError(answer.StatusCode))
	}
	return list.Problemf(list.NeedsSignIn, "%s wants you to sign in (%v). Sign in to read this list.",
		c.Host(), statusError(answer.StatusCode)).Because(NewRefusal(answer))
}
