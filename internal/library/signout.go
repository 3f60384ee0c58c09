package library

import (
	"context"

	"satchel/internal/list"
)

// SignedOut is how signing out went.
type SignedOut struct {
	// Notice says what had to be left in the keychain.
	Notice string `json:"notice,omitempty"`
}

const leftInKeychain = "The keychain could not be opened, so what Satchel kept there is still in it. Unlock it, and delete the entries named Satchel."

// SignOut forgets the account of an origin, if there is one. With deleteData it also
// drops the copies and histories of that origin's lists, which themselves stay.
func (l *Library) SignOut(ctx context.Context, address string, deleteData bool) (out SignedOut, err error) {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return out, err
	}
	defer done()
	origin := originOf(WithoutSecret(address))
	if origin == "" {
		return out, list.Problemf(list.Invalid, "Only a web address has an account. Give the address of the site to sign out of.")
	}
	l.signing.Lock()
	defer l.signing.Unlock()
	l.signIns.cancelAt(origin)
	if a := l.findAccount(origin); a != nil {
		if a.secret.erase() != nil {
			out.Notice = leftInKeychain
		}
		if err := l.putAccount(origin, nil); err != nil {
			return out, err
		}
	}
	l.mu.Lock()
	entries := l.entriesAt(origin)
	l.mu.Unlock()
	for _, e := range entries {
		if l.halt(e, context.Canceled); !deleteData {
			continue
		}
		if err := l.Clear(ctx, e.id); err != nil {
			return out, err
		}
		if err := l.places.forget(e.id); err != nil {
			return out, err
		}
	}
	return out, nil
}
