package library

import (
	"time"

	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/store"
)

const attemptNote = "attempt"

// attempt is how the last try at refreshing a list went. It is kept beside the
// copy, so that the next process knows without asking the source.
type attempt struct {
	EndedAt time.Time     `json:"endedAt,omitzero"`
	Problem *list.Problem `json:"problem,omitempty"`
	// Caution is set when the source refused for want of the person's go-ahead.
	Caution string `json:"caution,omitempty"`
	// Paused is set when the person stopped the refresh or cleared the copy:
	// only they start the next one.
	Paused bool `json:"paused,omitempty"`
	// Restored is set when the person went back to the earlier copy. No policy refreshes it then.
	Restored bool `json:"restored,omitempty"`
	// Refused is set when the source itself turned down the sign-in, as a portal does not.
	Refused bool `json:"refused,omitempty"`
	// SignIn is set when signing in would mend the problem.
	SignIn *SignInOffer `json:"signIn,omitempty"`
	// NotBefore is a throttled source's own wish.
	NotBefore time.Time `json:"notBefore,omitzero"`
}

func (a attempt) fault() refresh.Fault {
	switch {
	case a.Problem == nil:
		return refresh.NoFault
	case a.Refused || a.Caution != "":
		return refresh.Refusal
	default:
		return refresh.FaultOf(a.Problem.Cause)
	}
}

func (a attempt) awaitsSignInAt(origin string) bool {
	return a.SignIn != nil && a.SignIn.Origin == origin
}

func loadAttempt(copies *store.Store, id string) attempt {
	var last attempt
	if _, err := copies.LoadNote(id, attemptNote, &last); err != nil {
		// One unreadable note must not keep every list shut.
		return attempt{Problem: list.AsProblem(err)}
	}
	return last
}

func (l *Library) recordAttempt(e *entry, last attempt) error {
	l.mu.Lock()
	e.attempt = last
	l.mu.Unlock()
	if e.Demo != nil {
		// The demo's switch is not remembered, so neither is the failure that it caused.
		last = attempt{Paused: last.Paused, Restored: last.Restored}
	}
	return l.storeOf(e).SaveNote(e.id, attemptNote, last)
}
