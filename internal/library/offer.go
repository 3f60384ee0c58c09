package library

import (
	"errors"
	"net/http"
	"slices"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/list"
)

// SignInOffer goes with a problem that signing in would mend. Find it in an error with errors.As.
type SignInOffer struct {
	Origin string `json:"origin"`
	// Offers are the methods that suit, best first.
	Offers []auth.Kind `json:"offers"`
	// IsPlainHTTP is set where credentials would cross the network unencrypted, which needs AllowHTTP.
	IsPlainHTTP bool `json:"isPlainHttp"`
	// Account is set if the origin has one, so that this is signing in again.
	Account *auth.Account `json:"account,omitempty"`
}

func (o *SignInOffer) Error() string { return "sign in to " + o.Origin }

// isTurnedAway reports whether the source itself wants another sign-in, as a Wi-Fi portal does not.
func isTurnedAway(err error) bool {
	return fetch.StatusOf(err) == http.StatusUnauthorized || errors.Is(err, auth.ErrRefused) || errors.Is(err, auth.ErrSignInAgain)
}

// offerFor returns nil if signing in at the address would not mend err. mu must not be held.
func (l *Library) offerFor(address string, err error) *SignInOffer {
	if offer, found := errors.AsType[*SignInOffer](err); found || err == nil {
		return offer
	}
	origin, kinds := originOf(address), auth.Offers(err)
	if origin == "" || len(kinds) == 0 && !isTurnedAway(err) {
		return nil
	}
	if a := l.findAccount(origin); a != nil && !slices.Contains(kinds, a.Kind) {
		kinds = append([]auth.Kind{a.Kind}, kinds...)
	}
	return &SignInOffer{Origin: origin, Offers: append([]auth.Kind{}, kinds...), IsPlainHTTP: fetch.IsPlainHTTP(origin)}
}

// withAccount returns the offer with the account that its origin has now. mu must be held.
func (l *Library) withAccount(offer *SignInOffer) *SignInOffer {
	if offer == nil {
		return nil
	}
	current := *offer
	current.Account = nil
	if a := l.accountAt(offer.Origin); a != nil {
		current.Account = &a.Account
	}
	return &current
}

// offering adds to an error from an address the offer to sign in there, if that would help.
func (l *Library) offering(address string, err error) error {
	offer := l.offerFor(address, err)
	if offer == nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	problem := *list.AsProblem(err)
	return problem.Because(errors.Join(l.withAccount(offer), err))
}
