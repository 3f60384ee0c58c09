package odata

import (
	"net/url"
	"slices"
	"strings"
)

// names reports whether a pair of a query sets an option. Since v4.01 the $ may be left out.
func names(pair, option string) bool {
	name, _, _ := strings.Cut(pair, "=")
	name, _ = url.QueryUnescape(name) // a broken name is no option
	return strings.EqualFold(strings.TrimPrefix(name, "$"), strings.TrimPrefix(option, "$"))
}

// Option returns the decoded value of a query option. Unlike url.Values it allows the semicolons of $expand.
func Option(address *url.URL, option string) string {
	for pair := range strings.SplitSeq(address.RawQuery, "&") {
		if names(pair, option) {
			_, value, _ := strings.Cut(pair, "=")
			if decoded, err := url.QueryUnescape(value); err == nil {
				return decoded
			}
			return value
		}
	}
	return ""
}

// Without takes options out of an address, and leaves the others as they are spelled.
func Without(address *url.URL, options ...string) *url.URL {
	changed := *address
	changed.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(address.RawQuery, "&"), func(pair string) bool {
		return slices.ContainsFunc(options, func(option string) bool { return names(pair, option) })
	}), "&")
	return &changed
}

// With sets one option, and leaves the others as they are spelled.
func With(address *url.URL, option, value string) *url.URL {
	changed := Without(address, option)
	changed.RawQuery = strings.TrimPrefix(changed.RawQuery+"&"+option+"="+url.PathEscape(value), "&")
	return changed
}

// Rewind takes the place in the list out of an address.
func Rewind(address *url.URL) *url.URL {
	return Without(address, "$skip", "$skiptoken", "$deltatoken", "!deltatoken")
}

// onOrigin puts a saved path and query on the origin of home. It returns nil if they make no sense.
func onOrigin(home *url.URL, saved string) *url.URL {
	address, err := url.ParseRequestURI(saved)
	if err != nil {
		return nil
	}
	address.Scheme, address.Host = home.Scheme, home.Host
	return address
}
