package grant_test

import (
	"context"
	"errors"
	"testing"

	"satchel/internal/auth/oauth/grant"
	"satchel/internal/auth/oauth/oauthtest"
)

type lockedSlot struct{}

func (lockedSlot) Load() (string, error) { return "r", nil }
func (lockedSlot) Save(string) error     { return errors.New("locked") }

func TestARotatedSessionOutlivesAFailedSave(t *testing.T) {
	tokens := grant.Tokens(lockedSlot{}, func(_ context.Context, session, _ string) (grant.Access, string, error) {
		return grant.Access{Token: session}, session + "+", nil
	})
	if got := oauthtest.Token(t, tokens, oauthtest.Token(t, tokens, "")); got != "r+" {
		t.Errorf("renewed with %q", got)
	}
}

func TestARenewalDoesNotUndoSigningOut(t *testing.T) {
	slot := new(oauthtest.Slot)
	_ = slot.Save("old")
	oauthtest.Token(t, grant.Tokens(slot, func(context.Context, string, string) (grant.Access, string, error) {
		return grant.Access{Token: "a"}, "new", slot.Save("")
	}), "")
	if saved, _ := slot.Load(); saved != "" {
		t.Errorf("the secret holds %q", saved)
	}
}
