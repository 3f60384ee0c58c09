package library

import (
	"context"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"

	"satchel/internal/list"
	"satchel/internal/store"
)

// Erase signs out of everything, removes every list with its copy and every cached response and all that was set aside, and turns encryption off.
// The preferences and the network settings stay.
func (l *Library) Erase(ctx context.Context) (out SignedOut, err error) {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return out, err
	}
	defer done()
	l.signIns.cancelAt("")
	if err := l.eachList(ctx, func(e *entry, _ savedList) error { return l.Remove(ctx, e.id) }); err != nil {
		return out, err
	}
	l.mu.Lock()
	accounts := l.accounts
	l.mu.Unlock()
	for _, a := range accounts {
		one, err := l.SignOut(ctx, a.Origin, false)
		if err != nil {
			return out, err
		}
		if one.Notice != "" {
			out = one
		}
	}
	responses, err := l.webcacheOf(l.store)
	if err == nil {
		err = responses.DeleteFunc(func(string) bool { return true })
	}
	if err != nil {
		return out, err
	}
	for _, alert := range l.currentAlerts() {
		l.replaceAlert(alert.Kind)
	}
	return out, errors.Join(removeStarting(l.dir, damagedSettings), removeStarting(filepath.Join(l.dir, storeFolder), damagedStore), l.rewriteStore())
}

// rewriteStore leaves a plain store in new files, since Badger's old ones still hold what was dropped.
func (l *Library) rewriteStore() error {
	l.rekeying.Lock()
	defer l.rekeying.Unlock()
	if l.store.IsEncrypted() {
		return errors.Join(l.decrypt(), l.placeViews(l.store.IsEncrypted()), l.places.follow())
	}
	if err := l.store.SetKey([]byte(rand.Text() + rand.Text())[:store.KeySize]); err != nil {
		return err
	}
	return l.store.SetKey(nil)
}

// DiscardStore deletes a store that cannot be opened for want of its key, so that Open and Erase can follow.
func DiscardStore(dir string) error {
	path := filepath.Join(dir, storeFolder)
	// The key is asked for with the store's lock held, and only if it is encrypted.
	copies, err := store.Open(path, store.Options{Key: func() ([]byte, error) {
		files, err := os.ReadDir(path)
		for _, file := range files {
			if file.IsDir() {
				err = errors.Join(err, os.RemoveAll(filepath.Join(path, file.Name())))
			}
		}
		if err != nil {
			return nil, list.Problemf(list.Storage, "The copies could not be deleted (%v). Delete the folder %s yourself.", err, path).Because(err)
		}
		return nil, ErrNoKey
	}})
	switch {
	case err == nil:
		return copies.Close()
	case errors.Is(err, ErrNoKey):
		return nil
	default:
		return err
	}
}
