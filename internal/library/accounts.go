package library

import (
	"slices"

	"satchel/internal/auth"
	"satchel/internal/auth/entra"
	"satchel/internal/fetch"
	"satchel/internal/source/protocols"
)

// AccountState says whether an account can be used, as far as is known without asking the keychain.
type AccountState string

// The states of an account.
const (
	SignedIn    AccountState = "signed-in"
	SignInAgain AccountState = "sign-in-again"
)

// Accounts is every sign-in that the person has.
type Accounts struct {
	Accounts []AccountStatus `json:"accounts"`
	// KeychainLasts is false where secrets are forgotten when Satchel exits.
	KeychainLasts bool `json:"keychainLasts"`
	// EntraPreset is set if an administrator has chosen the client ID.
	EntraPreset *EntraPreset `json:"entraPreset,omitempty"`
}

// EntraPreset is the machine-wide registration with Entra ID.
type EntraPreset struct {
	ClientID string `json:"clientId"`
	Tenant   string `json:"tenant"`
}

// AccountStatus is an account with the lists that it serves.
type AccountStatus struct {
	auth.Account
	State AccountState  `json:"state" enum:"signed-in,sign-in-again"`
	Lists []AccountList `json:"lists"`
}

// AccountList names a list that an account serves.
type AccountList struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

type savedAccount struct {
	auth.Account
	// Refused keeps a secret that was turned down from being sent again, which could lock the account.
	Refused bool `json:"refused,omitempty"`
}

// account is the sign-in for one origin. Library.mu guards Refused, and the rest never changes.
type account struct {
	savedAccount
	secret *slot
}

// Accounts lists the sign-ins. It finds out whether there is a keychain, but reads no secret.
func (l *Library) Accounts() Accounts {
	all := Accounts{Accounts: []AccountStatus{}, KeychainLasts: l.keychain().IsLasting()}
	// A damaged preset is reported by the sign-in that needs it.
	if clientID, tenant, err := entra.Preset(); err == nil && clientID != "" {
		all.EntraPreset = &EntraPreset{clientID, tenant}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, a := range l.accounts {
		status := AccountStatus{Account: a.Account, State: SignedIn, Lists: []AccountList{}}
		isLapsed := a.Refused || !all.KeychainLasts && a.secret.isUnheld()
		for _, e := range l.entriesAt(a.Origin) {
			status.Lists = append(status.Lists, AccountList{e.id, e.Name})
			isLapsed = isLapsed || e.attempt.awaitsSignInAt(a.Origin) && e.attempt.Refused
		}
		if isLapsed {
			status.State = SignInAgain
		}
		all.Accounts = append(all.Accounts, status)
	}
	return all
}

// originOf returns "" for a file, or for what is no address.
func originOf(address string) string {
	if protocols.IsLocal(address) {
		return ""
	}
	return fetch.OriginOf(address)
}

// accountAt returns nil for an origin that has none. mu must be held.
func (l *Library) accountAt(origin string) *account {
	if at := slices.IndexFunc(l.accounts, func(a *account) bool { return a.Origin == origin }); at >= 0 {
		return l.accounts[at]
	}
	return nil
}

func (l *Library) findAccount(origin string) *account {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.accountAt(origin)
}

// entriesAt returns the lists that are read from an origin. mu must be held.
func (l *Library) entriesAt(origin string) (entries []*entry) {
	for _, e := range l.entries {
		if originOf(e.URL) == origin {
			entries = append(entries, e)
		}
	}
	return entries
}

// putAccount gives an origin another account, or with nil none, and saves that.
func (l *Library) putAccount(origin string, next *account) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	before := l.accounts
	l.accounts = slices.DeleteFunc(slices.Clone(before), func(a *account) bool { return a.Origin == origin })
	if next != nil {
		l.accounts = append(l.accounts, next)
	}
	if err := l.saveSettings(l.entries); err != nil {
		l.accounts = before
		return err
	}
	if next == nil {
		l.pool.SetLayer(origin, nil)
	} else {
		l.pool.SetLayer(origin, l.guardedLayer(next))
	}
	return nil
}
