package webcache

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

// Request is what an entry is found by.
type Request struct {
	// Method is GET when empty. Only a GET can be stored.
	Method string      `json:"-"`
	URL    string      `json:"url"`
	Header http.Header `json:"header,omitempty"`
}

// Options loosens a match.
type Options struct{ IgnoreSearch, IgnoreMethod, IgnoreVary bool }

const withheld = "(not stored)"

var (
	webAddress = regexp.MustCompile(`(?is)^(https?://[^/?#]*)([^?#]*)([^#]*)`)
	// Given one of these, net/url would spell the whole path anew, and not as a browser does.
	unfitForPath = regexp.MustCompile(`%[0-9a-fA-F]{2}|[^\w!$&'()*+,./:;=@\[\]~-]`)

	credentials = []string{"Authorization", "Proxy-Authorization", "Cookie"}
	unstored    = []string{
		"Set-Cookie", "Set-Cookie2", "Www-Authenticate", "Authentication-Info", "Proxy-Authenticate", "Proxy-Authentication-Info",
		"X-Requestdigest", "Connection", "Keep-Alive", "Transfer-Encoding",
	}
)

// Normalise spells an address as entries hold it: escaped, with no fragment, dot segments or usual port.
func Normalise(address string) (string, error) {
	parts := webAddress.FindStringSubmatch(strings.TrimSpace(address))
	if parts == nil {
		return "", list.Problemf(list.Invalid, "Only web addresses can be cached. Give one that starts with https:// or http://.")
	}
	path := unfitForPath.ReplaceAllStringFunc(parts[2], func(found string) (escaped string) {
		if found[0] == '%' && len(found) > 1 {
			return found
		}
		for _, b := range []byte(found) {
			escaped += fmt.Sprintf("%%%02X", b)
		}
		return escaped
	})
	parsed, err := fetch.ParseAddress(parts[1] + "/" + strings.TrimPrefix(path, "/") + parts[3])
	if err != nil {
		return "", err
	}
	return fetch.OriginOf(parts[1]) + new(url.URL).ResolveReference(parsed).RequestURI(), nil
}

func (r Request) isGet() bool { return r.Method == "" || strings.EqualFold(r.Method, http.MethodGet) }

func (r Request) normalised() (_ Request, err error) {
	r.Header = canonical(r.Header)
	r.URL, err = Normalise(r.URL)
	return r, err
}

func (r Request) storable() (Request, error) {
	if !r.isGet() {
		return r, list.Problemf(list.Invalid, "The answer to a %s request cannot be cached. Use GET.", r.Method)
	}
	return r.normalised()
}

// withoutSecrets leaves a mark for a credential, so that an answer that varies by it matches nobody else.
func (r Request) withoutSecrets() Request {
	r.Header = r.Header.Clone()
	for _, name := range credentials {
		if r.Header[name] != nil {
			r.Header.Set(name, withheld)
		}
	}
	return r
}

func (r Request) path() string {
	path, _, _ := strings.Cut(r.URL, "?")
	return path
}

// matches is the specification's "request matches cached item", for normalised requests.
func (r Request) matches(cached *record, options Options) bool {
	switch {
	case !options.IgnoreMethod && !r.isGet(), r.path() != cached.Request.path(), !options.IgnoreSearch && r.URL != cached.Request.URL:
		return false
	case options.IgnoreVary:
		return true
	}
	return !slices.ContainsFunc(varied(cached.Header), func(name string) bool {
		asked, stored := r.Header.Values(name), cached.Request.Header.Values(name)
		return (asked == nil) != (stored == nil) || strings.Join(asked, ", ") != strings.Join(stored, ", ")
	})
}

func varied(header http.Header) []string {
	return strings.FieldsFunc(strings.Join(header.Values("Vary"), ","), func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
}

func canonical(header http.Header) http.Header {
	copied := http.Header{}
	for name, values := range header {
		for _, value := range values {
			copied.Add(name, strings.TrimSpace(value))
		}
	}
	return copied
}

// storableHeader returns what is kept of a response's header, or why the response cannot be kept.
func storableHeader(status int, header http.Header) (http.Header, error) {
	header = canonical(header)
	for _, name := range slices.Concat(credentials, unstored) {
		header.Del(name)
	}
	switch {
	case status == http.StatusPartialContent:
		return nil, list.Problemf(list.Unreadable, "The answer is only a part of the file, so it cannot be kept. Ask for all of it.")
	case slices.Contains(varied(header), "*"):
		return nil, list.Problemf(list.Unreadable, "The server says that this answer is never the same twice (Vary: *), so it cannot be kept. Open it in your browser.")
	}
	return header, nil
}
