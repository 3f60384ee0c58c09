package grant

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"satchel/internal/auth"
)

// Access is an access token and the time to replace it; a zero time is never.
type Access struct {
	Token   string    `json:"token"`
	RenewAt time.Time `json:"renewAt,omitzero"`
}

// NewAccess plans renewal a little before expiry, by the wall clock, which runs on while a laptop sleeps.
func NewAccess(token string, expiry time.Time) Access {
	if expiry.IsZero() {
		return Access{Token: token}
	}
	return Access{token, expiry.Add(-min(time.Minute, time.Until(expiry)/4)).Round(0)}
}

// Serves reports whether the token is worth sending, given the one that was just refused.
func (a *Access) Serves(refused string) bool {
	return a != nil && a.Token != "" && a.Token != refused && (a.RenewAt.IsZero() || time.Now().Before(a.RenewAt))
}

// Renew turns a saved session into an access token and the session to save next.
type Renew func(ctx context.Context, session, refused string) (Access, string, error)

// Tokens hands out tokens to any number of workers, who share each renewal.
func Tokens(secret auth.Secret, renew Renew) auth.Tokens {
	return &renewer{secret: secret, renew: renew}
}

type renewer struct {
	secret  auth.Secret
	renew   Renew
	current atomic.Pointer[Access]
	flight  singleflight.Group

	// Only the flight touches these.
	stored  string // what the secret held when last seen
	session string // newer than stored if saving failed
	verdict error  // why the session is over, so that it is not sent again
}

func (r *renewer) Token(ctx context.Context, refused string) (string, error) {
	if current := r.current.Load(); current.Serves(refused) {
		return current.Token, nil
	}
	// A renewal outlives its caller: dropping the answer would lose a rotated refresh token.
	outcome := r.flight.DoChan("", func() (any, error) { return r.next(context.WithoutCancel(ctx), refused) })
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case result := <-outcome:
		token, _ := result.Val.(string)
		return token, result.Err
	}
}

func (r *renewer) next(ctx context.Context, refused string) (string, error) {
	if current := r.current.Load(); current.Serves(refused) {
		return current.Token, nil
	}
	stored, err := r.secret.Load()
	if err != nil {
		return "", err
	}
	if stored != r.stored {
		r.stored, r.session, r.verdict = stored, stored, nil
	}
	if r.session == "" {
		return "", Ended()
	}
	if r.verdict != nil {
		return "", r.verdict
	}
	access, session, err := r.renew(ctx, r.session, refused)
	if errors.Is(err, auth.ErrSignInAgain) {
		r.verdict = err
	}
	if err != nil {
		return "", err
	}
	r.keep(session)
	r.current.Store(&access)
	return access.Token, nil
}

// keep saves a session at once. If that fails it serves this run, and the next renewal saves again.
func (r *renewer) keep(session string) {
	r.session = session
	if session == r.stored {
		return
	}
	if now, err := r.secret.Load(); err == nil && now != r.stored {
		return // the person signed out, or in, meanwhile
	}
	if r.secret.Save(session) == nil {
		r.stored = session
	}
}
