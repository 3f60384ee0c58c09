package library

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"

	"satchel/internal/auth"
	"satchel/internal/list"
	"satchel/internal/store"
)

const keyName = "store-key"

// ErrNoKey is behind the error of an encrypted library whose key cannot be had.
var ErrNoKey = errors.New("the key cannot be had")

// Encryption says whether the copies on disk are encrypted.
type Encryption struct {
	On bool `json:"on"`
}

// readKey returns nil if the keychain has no key.
func readKey(keychain auth.Keychain) ([]byte, error) {
	text, err := keychain.Get(keyName)
	if key, _ := hex.DecodeString(text); len(key) == store.KeySize {
		return key, err
	}
	return nil, err
}

func noKey(why, remedy string) error {
	return list.Problemf(list.Storage, "The copies on this computer are encrypted, and %s. Nothing was changed. %s "+
		"If the key is lost, “satchel sign-out --all --delete-data” lets you start again.", why, remedy).Because(ErrNoKey)
}

// openStore asks the keychain only if the store is encrypted.
func openStore(path string, keychain func() auth.Keychain) (*store.Store, error) {
	copies, err := store.Open(path, store.Options{Key: func() ([]byte, error) {
		key, err := readKey(keychain())
		switch {
		case key != nil && err == nil:
			return key, nil
		case err != nil || !keychain().IsLasting():
			return nil, noKey("the keychain that holds their key is locked or out of reach", "Unlock it, and start Satchel again.")
		default:
			return nil, store.ErrWrongKey
		}
	}})
	if errors.Is(err, store.ErrWrongKey) {
		return nil, noKey("the keychain does not have their key", "Restore the keychain, or move the data folder back if you moved it.")
	}
	return copies, err
}

// Encryption returns the setting in force.
func (l *Library) Encryption() Encryption { return Encryption{On: l.store.IsEncrypted()} }

// SetEncryption encrypts or decrypts all that is stored, and keeps it.
func (l *Library) SetEncryption(ctx context.Context, wanted Encryption) (Encryption, error) {
	_, done, err := l.begin(ctx)
	if err != nil {
		return Encryption{}, err
	}
	defer done()
	l.rekeying.Lock()
	defer l.rekeying.Unlock()
	switch {
	case wanted == l.Encryption():
	case wanted.On:
		err = l.encrypt()
	default:
		err = l.decrypt()
	}
	// However far that came, the views and places belong where the store's state says.
	err = errors.Join(err, l.placeViews(l.store.IsEncrypted()), l.places.follow())
	return l.Encryption(), err
}

func (l *Library) encrypt() error {
	keychain := l.keychain()
	// A key that an interrupted change left behind may still be needed, so it is used again.
	key, err := readKey(keychain)
	if key == nil && err == nil && keychain.IsLasting() {
		fresh := make([]byte, store.KeySize)
		_, _ = rand.Read(fresh) // It never fails.
		if err = keychain.Set(keyName, hex.EncodeToString(fresh)); err == nil {
			key, err = readKey(keychain)
		}
		if string(key) != string(fresh) {
			key = nil
		}
	}
	if err != nil || key == nil || !keychain.IsLasting() {
		return list.Problemf(list.Storage, "Encryption needs a keychain to keep its key in, and none would keep it. Nothing was changed. Unlock or install a keychain, and try again.").Because(err)
	}
	if err := l.store.SetKey(key); err != nil {
		return err
	}
	// A damaged settings file would keep the views readable.
	return removeStarting(l.dir, damagedSettings)
}

func (l *Library) decrypt() error {
	if err := l.store.SetKey(nil); err != nil {
		return err
	}
	_ = l.keychain().Delete(keyName) // A key that opens nothing does no harm.
	return nil
}
