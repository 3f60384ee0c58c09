package library

import (
	"errors"
	"net/http"

	"satchel/internal/auth"
	"satchel/internal/auth/entra"
	"satchel/internal/auth/oauth"
	"satchel/internal/fetch"
	"satchel/internal/list"
)

func layerOf(pool *fetch.Pool, a auth.Account, secret auth.Secret) (fetch.Layer, error) {
	if err := a.Check(); err != nil {
		return nil, err
	}
	switch a.Kind {
	case auth.OAuth:
		return auth.TokenLayer(oauth.Tokens(a, secret, pool.HTTPClient())), nil
	case auth.Entra:
		return auth.TokenLayer(entra.Tokens(a, secret, pool.HTTPClient())), nil
	default:
		return auth.Layer(a, secret)
	}
}

// guardedLayer signs requests in, until the secret is refused. From then on it sends none.
func (l *Library) guardedLayer(a *account) fetch.Layer {
	layer, unusable := layerOf(l.pool, a.Account, a.secret)
	return func(wire *fetch.Wire, request *http.Request) (*http.Response, error) {
		if unusable != nil {
			// The settings may come from another system, and must still open.
			return nil, list.Problemf(list.NeedsSignIn, "%v", unusable).Because(auth.ErrSignInAgain)
		}
		if l.isRefused(a) {
			return nil, refusedBefore(a.Account)
		}
		response, err := layer(wire, request)
		if errors.Is(err, auth.ErrRefused) {
			l.noteRefusal(a)
		}
		return response, err
	}
}

func refusedBefore(a auth.Account) error {
	return list.Problemf(list.NeedsSignIn, "%s refused this sign-in, so Satchel does not try it again, which could lock your account. Sign in again.",
		hostOf(a.Origin)).Because(auth.ErrRefused)
}

func (l *Library) isRefused(a *account) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return a.Refused
}

func (l *Library) noteRefusal(a *account) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !a.Refused && l.accountAt(a.Origin) == a {
		a.Refused = true
		_ = l.saveSettings(l.entries) // With a full disk the refusal still holds for this run.
	}
}

// saved leaves out the refusal of a token or key from a variable: the next run may
// well have a new one, and trying it locks no account.
func (a *account) saved() savedAccount {
	isPassing := a.SecretEnv != "" && (a.Kind == auth.Bearer || a.Kind == auth.Key)
	return savedAccount{Account: a.Account, Refused: a.Refused && !isPassing}
}
