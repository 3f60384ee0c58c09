package fetch

import (
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"satchel/internal/list"
)

var (
	hasScheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]*://`)
	hostName  = regexp.MustCompile(`^[\pL\pN_][\pL\pM\pN_.-]*$`)
)

// ParseAddress reads an address as a person pastes it: perhaps with spaces or
// quotes around it, perhaps without its scheme.
func ParseAddress(pasted string) (*url.URL, error) {
	text := strings.Trim(pasted, " \t\r\n\u00a0\u200b\ufeff\"<>“”")
	if text == "" {
		return nil, list.Problemf(list.Invalid, "There is no address. Paste the list's address from your browser.")
	}
	notAddress := list.Problemf(list.Invalid,
		"That is not a web address. Paste the list's whole address, such as https://example.com/api/items.")
	bare := !hasScheme.MatchString(text)
	if bare {
		text = "https://" + text
	}
	address, err := url.Parse(text)
	if err != nil || !validHost(address) {
		return nil, notAddress
	}
	host := address.Hostname()
	if bare && !strings.Contains(host, ".") && !IsLoopback(host) && address.Port() == "" {
		return nil, notAddress
	}
	if address.Scheme != "http" && address.Scheme != "https" {
		return nil, list.Problemf(list.Invalid,
			"Satchel cannot read %s addresses. Paste one that starts with https:// or http://.", address.Scheme)
	}
	if address.User != nil {
		if bare {
			return nil, notAddress
		}
		return nil, list.Problemf(list.Invalid,
			"That address holds a user name or password, which Satchel will not save. Paste it without the part before the @.")
	}
	if bare && IsLoopback(host) {
		address.Scheme = "http"
	}
	return tidy(address), nil
}

func validHost(address *url.URL) bool {
	if _, err := strconv.ParseUint(port(address), 10, 16); err != nil {
		return false
	}
	return hostName.MatchString(address.Hostname()) || net.ParseIP(address.Hostname()) != nil
}

// tidy escapes only what cannot be sent at all, since servers sign and compare their own queries.
func tidy(address *url.URL) *url.URL {
	var query strings.Builder
	for _, b := range []byte(address.RawQuery) {
		if b <= ' ' || b > '~' || b == '"' {
			fmt.Fprintf(&query, "%%%02X", b)
		} else {
			query.WriteByte(b)
		}
	}
	address.RawQuery = query.String()
	address.Host = strings.ToLower(address.Host)
	address.User, address.Fragment, address.RawFragment = nil, "", ""
	return address
}

// IsLoopback reports whether a host name stands for this computer.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func port(address *url.URL) string {
	switch {
	case address.Port() != "":
		return address.Port()
	case address.Scheme == "https":
		return "443"
	default:
		return "80"
	}
}

// Resolve turns a link found in the answer from base into the address to ask
// next. A link that leaves the list's site is a Problem that names the host.
func (c *Client) Resolve(base *url.URL, link string) (*url.URL, error) {
	target, err := base.Parse(strings.TrimSpace(link))
	if err != nil {
		return nil, list.Problemf(list.Incomplete,
			"%s gave a broken link to the rest of the list. Tell whoever runs that server.", c.Host())
	}
	if !c.admit(base, target) {
		return nil, list.Problemf(list.Incomplete,
			"%s says that the list goes on at another site, %s, and Satchel only contacts the site you gave it. "+
				"If you trust that site, add the list by its address there.", c.Host(), target.Host)
	}
	return target, nil
}

// admit applies the origin rule to a target reached from an admitted address.
// It mends a target that names the same server wrongly, as one behind a proxy does.
func (c *Client) admit(from, target *url.URL) bool {
	tidy(target)
	if target.Scheme != "http" && target.Scheme != "https" {
		return false
	}
	home, host := c.address, target.Hostname()
	if IsLoopback(host) && IsLoopback(home.Hostname()) && port(target) == port(home) {
		target.Scheme, target.Host = home.Scheme, home.Host
		return true
	}
	if strings.TrimPrefix(host, "www.") != strings.TrimPrefix(home.Hostname(), "www.") {
		return false
	}
	switch {
	case from.Scheme == "https" && target.Scheme == "http":
		target.Scheme, target.Host = "https", strings.Replace(from.Host, from.Hostname(), host, 1)
		return true
	case from.Scheme == "http" && target.Scheme == "https":
		return true
	default:
		return port(target) == port(from)
	}
}
