package library

import (
	"net/url"
	"strings"

	"satchel/internal/source/protocols"
)

const thisComputer = "this computer"

// hostOf names the computer that a list is read from.
func hostOf(address string) string {
	if share, isShare := strings.CutPrefix(address, `\\`); isShare {
		host, _, _ := strings.Cut(share, `\`)
		return host
	}
	if parsed, err := url.Parse(address); err == nil && parsed.Host != "" {
		return parsed.Host
	}
	return thisComputer
}

// needsNetwork is false for a file on this computer, which Work offline does not hold back.
func needsNetwork(address string) bool {
	return !protocols.IsLocal(address) || hostOf(address) != thisComputer
}

// isHeldOffline reports whether Work offline keeps a list from its source. mu must be held.
func (l *Library) isHeldOffline(e *entry) bool {
	return l.preferences.WorkOffline && needsNetwork(e.URL)
}
