package refresh

import (
	"math"
	"time"

	"github.com/zeebo/xxh3"

	"satchel/internal/list"
)

// Trigger is why a refresh began.
type Trigger string

// The triggers.
const (
	Asked     Trigger = "asked"
	Opened    Trigger = "open"
	Scheduled Trigger = "schedule"
	Retried   Trigger = "retry"
	Started   Trigger = "start"
	Focused   Trigger = "focus"
	Woken     Trigger = "wake"
	Online    Trigger = "online"
)

// Fault sorts failures by when another try is worthwhile.
type Fault int

// The faults.
const (
	NoFault Fault = iota
	Outage        // the way to the source is closed, for all of its lists
	Trouble       // the source is unwell, and should be spared
	Lasting       // trying sooner than usual would not help
	Refusal       // only the person can help, and trying again may lock their account
)

// FaultOf sorts a failure that was no refusal. A call to sign in is then a portal's.
func FaultOf(cause list.Cause) Fault {
	switch cause {
	case "":
		return NoFault
	case list.Unreachable, list.NeedsSignIn:
		return Outage
	case list.Throttled, list.ServerError, list.Certificate:
		return Trouble
	default:
		return Lasting
	}
}

// Passes reports whether the fault may go away by itself.
func (f Fault) Passes() bool { return f == Outage || f == Trouble }

const (
	firstRetry   = 2 * time.Second
	outageRetry  = 30 * time.Second
	troubleRetry = 15 * time.Minute
	// jitter is the share of the interval by which a refresh may come early or late.
	jitter = 0.1
	// focusShare keeps a person who switches windows often from refreshing more than this many times in an interval.
	focusShare = 5
)

// Backoff is the wait after this many failures in a row.
func (f Fault) Backoff(failures int) time.Duration {
	wait := firstRetry << min(max(failures, 1)-1, 16)
	if f == Outage {
		return min(wait, outageRetry)
	}
	return min(wait, troubleRetry)
}

// IsAutomatic reports whether the list is refreshed without being asked or opened.
func (s Standing) IsAutomatic() bool {
	return s.Policy != Manual && s.Every > 0 && !s.Paused && s.Fault != Refusal
}

// DueAt returns when an automatic list is next refreshed.
func (s Standing) DueAt(now time.Time) time.Time {
	due := now
	switch {
	case !canMeasure(s.TriedAt, now), s.ClockSetBack && s.Fault == NoFault:
	case s.Fault.Passes():
		due = s.TriedAt.Add(min(s.Fault.Backoff(s.Failures), s.Every))
	case s.Fault == NoFault && !s.Whole:
		due = s.TriedAt.Add(firstRetry)
	default:
		spread := float64(xxh3.HashStringSeed(s.Seed, uint64(s.TriedAt.UnixNano())))/math.MaxUint64*2 - 1
		due = s.TriedAt.Add(s.Every + time.Duration(spread*jitter*float64(s.Every)))
	}
	if expiry := s.RefreshedAt.Add(s.MaxAge); s.Policy == CacheFirst && s.IsFresh(now) && expiry.After(due) {
		due = expiry
	}
	if s.NotBefore.After(due) {
		return s.NotBefore
	}
	return due
}

// Answers reports whether an event brings the list's next refresh forward to now.
func (s Standing) Answers(event Trigger, now time.Time) bool {
	switch {
	case !s.IsAutomatic(), s.Policy == CacheFirst && s.IsFresh(now):
		return false
	case s.Fault == Outage, s.Fault != NoFault && event == Online:
		return true
	case event == Focused:
		return !isWithin(max(recently, s.Every/focusShare), s.TriedAt, now)
	default:
		return !isWithin(recently, s.TriedAt, now)
	}
}
