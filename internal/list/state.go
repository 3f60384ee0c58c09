package list

import (
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// State is the one word for how a list is doing.
type State string

// The states of a list.
const (
	Empty      State = "empty"
	Refreshing State = "refreshing"
	Fresh      State = "fresh"
	Stale      State = "stale"
	Offline    State = "offline"
	SignIn     State = "sign-in"
	Failed     State = "failed"
)

// Progress is how far a running refresh has come.
type Progress struct {
	Rows int `json:"rows"`
	// Expected is 0 when the source does not say how many rows it has.
	Expected int `json:"expected"`
	// Confirming is set while the list is read again to make sure that missing rows are gone.
	Confirming bool `json:"confirming,omitempty"`
	// WaitUntil is set while the source has asked for a pause, or a retry is pending.
	WaitUntil *time.Time `json:"waitUntil,omitempty"`
}

// Tally counts what a refresh did to a copy.
type Tally struct {
	Added   int `json:"added"`
	Changed int `json:"changed"`
	Removed int `json:"removed"`
}

// Plus returns the sum of two tallies.
func (t Tally) Plus(other Tally) Tally {
	return Tally{t.Added + other.Added, t.Changed + other.Changed, t.Removed + other.Removed}
}

// String gives the tally in words: "12 added, 3 changed, 1 removed" or "No changes".
func (t Tally) String() string {
	var parts []string
	for _, part := range []struct {
		count int
		verb  string
	}{{t.Added, "added"}, {t.Changed, "changed"}, {t.Removed, "removed"}} {
		if part.count > 0 {
			parts = append(parts, humanize.Comma(int64(part.count))+" "+part.verb)
		}
	}
	if len(parts) == 0 {
		return "No changes"
	}
	return strings.Join(parts, ", ")
}
