package library

import (
	"context"
	"crypto/sha256"
	"errors"

	"satchel/internal/auth"
	"satchel/internal/fetch"
)

// WithoutSecret returns an address as it may be shown: with no password or key in it.
func WithoutSecret(address string) string {
	if clean, found, _ := auth.Extract(address); found != nil {
		return clean
	}
	return address
}

// versionAddress makes a version address whole, since it may start from the list's.
func versionAddress(listURL, versionURL string) string {
	if base, err := fetch.ParseAddress(listURL); err == nil && originOf(listURL) != "" {
		if whole, err := base.Parse(versionURL); err == nil {
			return whole.String()
		}
	}
	return versionURL
}

// takeSecrets moves the secrets in a list's address and its version address to their accounts.
func (l *Library) takeSecrets(ctx context.Context, address *string, settings *Settings) (err error) {
	allowHTTP := settings.AllowHTTP
	settings.AllowHTTP = false
	if *address, err = l.takeSecret(ctx, *address, allowHTTP); err != nil || settings.VersionURL == nil || *settings.VersionURL == "" {
		return err
	}
	whole := versionAddress(*address, *settings.VersionURL)
	clean, err := l.takeSecret(ctx, whole, allowHTTP)
	if clean != whole {
		settings.VersionURL = &clean
	}
	return err
}

// takeEditedSecrets is takeSecrets for changes to the list at current.
func (l *Library) takeEditedSecrets(ctx context.Context, current string, changes *Changes) error {
	if changes.URL == nil {
		return l.takeSecrets(ctx, &current, &changes.Settings)
	}
	changes.URL = new(*changes.URL)
	return l.takeSecrets(ctx, changes.URL, &changes.Settings)
}

func (l *Library) takeSecret(ctx context.Context, pasted string, allowHTTP bool) (string, error) {
	clean, found, secret := auth.Extract(pasted)
	if secret == "" || found.Origin == "" {
		return clean, nil
	}
	l.signing.Lock()
	defer l.signing.Unlock()
	found.AllowHTTP = allowHTTP
	if a := l.findAccount(found.Origin); a != nil {
		found.AllowHTTP = allowHTTP || a.AllowHTTP
		// An address is looked at several times before it is added, and pasting it again gives no new password.
		if held, _ := a.secret.Load(); held == secret && a.Kind == found.Kind && a.User == found.User && a.KeyParam == found.KeyParam {
			return clean, nil
		}
	}
	mark := sha256.Sum256([]byte(found.Origin + "\x00" + found.User + "\x00" + secret))
	if l.refusedPastes[mark] {
		return clean, l.offering(clean, refusedBefore(*found))
	}
	err := l.signIn(ctx, Credentials{Account: *found, Secret: secret, CheckURL: clean})
	if err == nil {
		l.resumeAt(found.Origin)
	} else if errors.Is(err, auth.ErrRefused) {
		l.refusedPastes[mark] = true
	}
	return clean, err
}
