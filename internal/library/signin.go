package library

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strings"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/source/protocols"
)

// Credentials is what the person gives to sign in without a browser.
type Credentials struct {
	Account auth.Account `json:"account"`
	// Secret is the password, token or key. With SecretEnv it is that variable's value, and lasts for this run.
	Secret string `json:"secret" required:"false"`
	// CheckURL is where to try them. Left out, it is one of the origin's lists, if there is any.
	CheckURL string `json:"checkUrl,omitempty"`
}

var variableName = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// SignIn tries credentials once, makes them the account of their origin, and refreshes
// its lists. Those that are refused are not kept, and the earlier account stays.
func (l *Library) SignIn(ctx context.Context, given Credentials) error {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	l.signing.Lock()
	defer l.signing.Unlock()
	if err := l.signIn(ctx, given); err != nil {
		return err
	}
	l.resumeAt(originOf(WithoutSecret(given.Account.Origin)))
	return nil
}

// signIn needs signing to be held.
func (l *Library) signIn(ctx context.Context, given Credentials) error {
	a, err := tidyAccount(given.Account)
	if err != nil {
		return err
	}
	switch a.Kind {
	case auth.OAuth, auth.Entra:
		return list.Problemf(list.Invalid, "That method signs in through the browser, and takes no secret. Start a sign-in instead.")
	case auth.Bearer, auth.Key:
		given.Secret = strings.TrimSpace(given.Secret)
	}
	if given.Secret == "" && a.Kind != auth.SSO {
		return list.Problemf(list.Invalid, "The password, token or key is empty. Enter it, and try again.")
	}
	address, err := l.checkAddress(a.Origin, WithoutSecret(given.CheckURL))
	if err != nil {
		return err
	}
	if err := l.trySignIn(ctx, a, given.Secret, address); err != nil {
		return l.offering(a.Origin, err)
	}
	return l.keepAccount(a, given.Secret)
}

// tidyAccount checks what would be saved. It quotes none of it, since a secret may have been typed in the wrong place.
func tidyAccount(a auth.Account) (auth.Account, error) {
	a.Origin = originOf(WithoutSecret(a.Origin))
	for _, field := range []*string{&a.User, &a.KeyHeader, &a.KeyParam, &a.Issuer, &a.ClientID, &a.Tenant} {
		*field = strings.TrimSpace(*field)
	}
	switch {
	case a.Origin == "":
		return a, list.Problemf(list.Invalid, "Only a web address can be signed in to. Give the address of the list or its site.")
	case a.SecretEnv != "" && !variableName.MatchString(a.SecretEnv):
		return a, list.Problemf(list.Invalid, "That is not the name of an environment variable. Give its name, not its value.")
	case WithoutSecret(a.Issuer) != a.Issuer:
		return a, list.Problemf(list.Invalid, "The issuer's address holds a password or key. Give it without.")
	}
	err := a.Check()
	if errors.Is(err, auth.ErrPlainHTTP) {
		err = list.Problemf(list.NeedsSignIn, "%v", err).Because(&SignInOffer{Origin: a.Origin, Offers: []auth.Kind{a.Kind}, IsPlainHTTP: true})
	}
	return a, err
}

// checkAddress returns "" if there is nothing at the origin to try a sign-in on.
func (l *Library) checkAddress(origin, given string) (string, error) {
	if given != "" && originOf(given) != origin {
		return "", list.Problemf(list.Invalid, "The address to check is not on %s. Give one that is.", hostOf(origin))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if entries := l.entriesAt(origin); len(entries) > 0 {
		return cmp.Or(given, entries[0].URL), nil
	}
	return given, nil
}

// trySignIn uses a pool of its own, so that no running refresh sends what has yet to prove itself.
func (l *Library) trySignIn(ctx context.Context, a auth.Account, secret, address string) error {
	pool := fetch.NewPool(l.fetching)
	layer, err := layerOf(pool, a, trialSlot(secret))
	if err != nil || address == "" {
		return err
	}
	if err := errors.Join(l.pool.CheckOnline(), applyNetwork(pool, l.Network())); err != nil {
		return err
	}
	pool.SetLayer(a.Origin, layer)
	defer pool.SetLayer(a.Origin, nil)
	_, err = protocols.Recognise(ctx, pool, list.Definition{URL: address})
	switch cause := list.CauseOf(err); {
	case ctx.Err() != nil:
		return stopped(ctx.Err())
	case cause == list.NeedsSignIn, cause == list.Unreachable, cause == list.Certificate:
		return err
	case cause == list.Denied && a.Kind == auth.Key: // Many services say this of a wrong key.
		return err
	default:
		return nil // What else is wrong with the address is no fault of the sign-in.
	}
}

// keepAccount makes an account its origin's. signing must be held.
func (l *Library) keepAccount(a auth.Account, secret string) error {
	earlier, next := l.findAccount(a.Origin), l.newAccount(savedAccount{Account: a})
	if earlier != nil {
		earlier.secret.setRetired(true)
	}
	err := next.secret.Save(secret)
	if err == nil {
		err = l.putAccount(a.Origin, next)
	}
	switch {
	case earlier == nil:
	case err != nil:
		earlier.secret.setRetired(false)
	case !next.secret.isInKeychain():
		_ = earlier.secret.erase() // A locked keychain must not keep the person from doing without it.
	}
	return err
}

// resumeAt refreshes the lists that an origin's new account serves, apart from those that the person has stopped.
func (l *Library) resumeAt(origin string) {
	for _, e := range l.allEntries() {
		l.mu.Lock()
		wasWaiting := e.attempt.awaitsSignInAt(origin)
		isDue := wasWaiting || originOf(e.URL) == origin && !e.attempt.Paused
		l.mu.Unlock()
		if !isDue {
			continue
		}
		if l.halt(e, context.Canceled); wasWaiting {
			_ = l.recordAttempt(e, attempt{}) // Should this refresh be cut short, the schedule takes the list up again.
		}
		_, _ = l.startOrJoin(e, false, refresh.Asked) // It fails only for a list that was removed.
	}
}
