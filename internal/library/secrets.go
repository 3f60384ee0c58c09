package library

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"satchel/internal/auth"
)

// keychainFor opens the keychain on first use. Each data folder has entries of its own,
// so that nothing done in a copy of a folder can delete the original's key.
func keychainFor(dir string, given auth.Keychain) func() auth.Keychain {
	return sync.OnceValue(func() auth.Keychain {
		if given != nil {
			return given
		}
		if os.Getenv("SATCHEL_KEYCHAIN") == "memory" {
			return auth.MemoryKeychain()
		}
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			dir = resolved
		}
		sum := sha256.Sum256([]byte(dir))
		return auth.SystemKeychain(fmt.Sprintf("%x", sum[:6]))
	})
}

// slot holds one account's secret, and asks the keychain only when a request needs it.
// With no keychain it is a place for a secret that has yet to prove itself.
type slot struct {
	account  auth.Account
	keychain func() auth.Keychain
	// held can be read while mu waits for the keychain.
	held atomic.Pointer[string]

	mu sync.Mutex
	// retired keeps a renewal that ends late from overwriting what came after.
	retired bool
}

func trialSlot(secret string) *slot {
	s := &slot{}
	s.held.Store(&secret)
	return s
}

func (s *slot) isInKeychain() bool {
	return s.keychain != nil && s.account.SecretEnv == "" && s.account.Kind != auth.SSO
}

// isUnheld reports whether the secret would have to come from the keychain.
func (s *slot) isUnheld() bool { return s.isInKeychain() && s.held.Load() == nil }

func (s *slot) Load() (secret string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if held := s.held.Load(); held != nil {
		return *held, nil
	}
	if name := s.account.SecretEnv; name != "" {
		secret = os.Getenv(name)
	} else if s.isInKeychain() {
		secret, err = s.keychain().Get(s.account.Origin)
	}
	if secret != "" && err == nil {
		s.held.Store(&secret)
	}
	return secret, err
}

func (s *slot) Save(secret string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.held.Store(&secret)
	switch {
	case s.retired || !s.isInKeychain():
		return nil
	case secret == "":
		return s.keychain().Delete(s.account.Origin)
	default:
		return s.keychain().Set(s.account.Origin, secret)
	}
}

func (s *slot) setRetired(retired bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.retired = retired
}

// erase forgets the secret for good.
func (s *slot) erase() error {
	s.setRetired(true)
	if s.held.Store(new("")); !s.isInKeychain() {
		return nil
	}
	return s.keychain().Delete(s.account.Origin)
}

func (l *Library) newAccount(saved savedAccount) *account {
	return &account{savedAccount: saved, secret: &slot{account: saved.Account, keychain: l.keychain}}
}

// SecretVariables names the environment variables that accounts take their secrets from.
func (l *Library) SecretVariables() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	names := []string{}
	for _, a := range l.accounts {
		if a.SecretEnv != "" {
			names = append(names, a.SecretEnv)
		}
	}
	return names
}

// SupplyVariables takes the values that a command has for those variables, and keeps them for this run.
func (l *Library) SupplyVariables(values map[string]string) error {
	l.signing.Lock()
	defer l.signing.Unlock()
	l.mu.Lock()
	accounts := l.accounts
	l.mu.Unlock()
	for _, a := range accounts {
		value := values[a.SecretEnv]
		if a.SecretEnv == "" || value == "" {
			continue
		}
		held := a.secret.held.Load()
		if held != nil && *held == value {
			continue
		}
		// A password that was refused in an earlier run is not known any more, so this may be the same one.
		next := l.newAccount(savedAccount{Account: a.Account, Refused: held == nil && l.isRefused(a)})
		if !next.Refused {
			next.secret.held.Store(&value)
		}
		if err := l.putAccount(a.Origin, next); err != nil {
			return err
		}
	}
	return nil
}
