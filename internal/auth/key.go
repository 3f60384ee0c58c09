package auth

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/http/httpguts"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

// keyLayer sends a bearer token or an API key, and takes it out of whatever comes back.
func keyLayer(g *gate) fetch.Layer {
	var (
		once sync.Once
		mask *mask
	)
	account := g.account
	return func(wire *fetch.Wire, request *http.Request) (*http.Response, error) {
		return g.pass(request.Context(), func(key string) (*http.Response, error) {
			key = strings.TrimSpace(key)
			if scheme, rest, found := strings.Cut(key, " "); found && account.Kind == Bearer && strings.EqualFold(scheme, "Bearer") {
				key = strings.TrimSpace(rest)
			}
			if key == "" || !httpguts.ValidHeaderFieldValue(key) {
				return nil, list.Problemf(list.Invalid, "The %s is blank or has a line break in it. Copy it again, and sign in again.", g.noun())
			}
			// A header's value may be "Token abc", of which a server would echo the last word.
			bare := key
			if account.KeyParam == "" {
				bare = key[strings.LastIndex(key, " ")+1:]
			}
			once.Do(func() { mask = newMask(account.KeyParam, bare) })
			signed := again(request)
			restore(signed.URL, bare)
			switch {
			case account.Kind == Bearer:
				signed.Header.Set("Authorization", "Bearer "+key)
			case account.KeyParam != "":
				signed.URL.RawQuery = withParam(signed.URL.RawQuery, account.KeyParam, key)
			default:
				signed.Header.Set(cmp.Or(account.KeyHeader, "X-API-Key"), key)
			}
			answer, err := wire.RoundTrip(signed)
			if err == nil {
				mask.header(answer.Header)
				fetch.Conceal(request, mask.reader)
			}
			return answer, err
		})
	}
}

// restore puts the key back where a link from the server had it.
func restore(address *url.URL, key string) {
	address.RawQuery = strings.ReplaceAll(address.RawQuery, placeholder, url.QueryEscape(key))
	address.RawPath = strings.ReplaceAll(address.EscapedPath(), placeholder, url.PathEscape(key))
	address.Path = strings.ReplaceAll(address.Path, placeholder, key)
}

// withParam sets one parameter, and leaves the rest of the query byte for byte as it is.
func withParam(query, name, value string) string {
	pair := url.QueryEscape(name) + "=" + url.QueryEscape(value)
	if query == "" {
		return pair
	}
	pairs := strings.Split(query, "&")
	position := slices.IndexFunc(pairs, func(other string) bool {
		otherName, _ := splitPair(other)
		return otherName == name
	})
	if position < 0 {
		return query + "&" + pair
	}
	pairs[position] = pair
	return strings.Join(pairs, "&")
}

func splitPair(pair string) (name, value string) {
	name, value, _ = strings.Cut(pair, "=")
	return unescape(name), unescape(value)
}

// unescape keeps a plus, which in a key is never a space, and a percent sign that escapes nothing.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
