package library

import (
	"net/url"
	"strings"
	"time"

	"satchel/internal/refresh"
)

// reach is what failed refreshes have shown about an origin. The zero value is one that answers.
type reach struct {
	// outages counts the failures in a row. While there are any, one list at a time tries, from probeAt on.
	outages int
	probeAt time.Time
	// notBefore is the origin's own wish.
	notBefore time.Time
}

// origin names the server that a list shares with others. A file on this computer fails alone. mu must be held.
func (e *entry) origin() string {
	address, err := url.Parse(e.URL)
	if err != nil || address.Host == "" {
		return e.URL
	}
	return strings.ToLower(address.Scheme + "://" + address.Host)
}

// learnReach takes note of a refresh that reached its end or failed. mu must be held.
func (l *Library) learnReach(e *entry, last attempt) {
	origin, fault := e.origin(), last.fault()
	known := l.schedule.origins[origin]
	hadFailed := known.outages > 0 || e.attempt.fault().Passes()
	if last.NotBefore.After(known.notBefore) {
		known.notBefore = last.NotBefore
	}
	switch {
	case fault != refresh.Outage:
		known.outages, known.probeAt = 0, time.Time{}
	case !last.EndedAt.Before(known.probeAt): // Lists that fail together count once.
		known.outages++
		known.probeAt = last.EndedAt.Add(fault.Backoff(known.outages))
	}
	l.schedule.origins[origin] = known

	if e.failures++; fault != refresh.NoFault {
		return
	}
	e.failures, e.clockSetBack = 0, false
	for _, other := range l.entries {
		if hadFailed && other != e && other.run == nil && other.origin() == origin && other.attempt.fault().Passes() {
			other.summons = refresh.Online
		}
	}
}
