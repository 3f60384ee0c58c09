// Package oauth signs in to an OAuth 2 or OpenID Connect service as a public client.
package oauth

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"golang.org/x/oauth2"

	"satchel/internal/auth"
	"satchel/internal/auth/oauth/grant"
	"satchel/internal/list"
)

// session is what the Secret holds. It names its service, so that a changed account cannot send the tokens elsewhere.
type session struct {
	Issuer   string       `json:"issuer"`
	ClientID string       `json:"clientId"`
	TokenURL string       `json:"tokenUrl"`
	Access   grant.Access `json:"access"`
	Refresh  string       `json:"refresh,omitempty"`
}

// service is one client's view of a sign-in service.
type service struct {
	issuer, host string
	config       oauth2.Config
	client       *http.Client
}

func newService(account auth.Account, client *http.Client) (*service, error) {
	s := &service{issuer: cleanIssuer(account.Issuer), client: grant.Client(client)}
	s.config.ClientID = strings.TrimSpace(account.ClientID)
	// Left to guess the style, the library would send a refused grant a second time.
	s.config.Endpoint.AuthStyle = oauth2.AuthStyleInParams
	if s.issuer == "" || s.config.ClientID == "" {
		return nil, list.Problemf(list.Invalid, "This way of signing in needs an issuer address and a client ID. Ask whoever runs the list for both.")
	}
	issuer, err := grant.SecureAddress(s.issuer)
	if err != nil {
		return nil, err
	}
	s.host = issuer.Host
	return s, nil
}

// SignIn asks the person to sign in, waits until they have, and saves the tokens in secret.
func SignIn(ctx context.Context, account auth.Account, secret auth.Secret, client *http.Client, prompt auth.Prompt) error {
	s, err := newService(account, client)
	if err != nil {
		return err
	}
	return grant.SignIn(ctx, &flows{service: s, typedScopes: strings.Join(account.Scopes, " ")}, secret, prompt)
}

// Tokens gives the access tokens of the sign-in in secret, renewing them silently.
func Tokens(account auth.Account, secret auth.Secret, client *http.Client) auth.Tokens {
	return grant.Tokens(secret, func(ctx context.Context, saved, refused string) (grant.Access, string, error) {
		s, err := newService(account, client)
		if err != nil {
			return grant.Access{}, "", err
		}
		return s.renew(ctx, saved, refused)
	})
}

func (s *service) renew(ctx context.Context, saved, refused string) (grant.Access, string, error) {
	var old session
	switch err := json.Unmarshal([]byte(saved), &old); {
	case err != nil, old.Issuer != s.issuer, old.ClientID != s.config.ClientID:
		return grant.Access{}, "", grant.Ended()
	case old.Access.Serves(refused):
		return old.Access, saved, nil
	case old.Refresh == "":
		return grant.Access{}, "", grant.Ended()
	}
	s.config.Endpoint.TokenURL = old.TokenURL
	token, err := s.config.TokenSource(s.through(ctx), &oauth2.Token{RefreshToken: old.Refresh}).Token()
	switch code := refusalCode(err); {
	case code != "" && !isPassing(code):
		return grant.Access{}, "", grant.Ended()
	case err != nil:
		return grant.Access{}, "", s.explain(err)
	}
	next, err := s.encode(token)
	return grant.NewAccess(token.AccessToken, token.Expiry), next, err
}

func (s *service) encode(token *oauth2.Token) (string, error) {
	text, err := json.Marshal(session{
		Issuer: s.issuer, ClientID: s.config.ClientID, TokenURL: s.config.Endpoint.TokenURL,
		Access: grant.NewAccess(token.AccessToken, token.Expiry), Refresh: token.RefreshToken,
	})
	return string(text), err
}

func (s *service) through(ctx context.Context) context.Context {
	return context.WithValue(ctx, oauth2.HTTPClient, s.client)
}

func refusalCode(err error) string {
	if refusal, found := errors.AsType[*oauth2.RetrieveError](err); found {
		return refusal.ErrorCode
	}
	return ""
}

func isPassing(code string) bool {
	return code == "temporarily_unavailable" || code == "server_error" || code == "slow_down"
}

// explain neither quotes nor wraps err: services echo tokens in their complaints.
func (s *service) explain(err error) error {
	if code := refusalCode(err); code != "" {
		return s.refusal(code)
	}
	return cmp.Or(grant.Trouble(s.host, err), grant.Unexpected(s.host))
}

func (s *service) refusal(code string) error {
	if isPassing(code) {
		return list.Problemf(list.ServerError, "The sign-in service at %s is busy or down. Try again later.", s.host)
	}
	switch code {
	case "access_denied":
		return list.Problemf(list.Denied, "Permission was not given at %s. Sign in again and allow access, or ask whoever runs the list.", s.host)
	case "expired_token":
		return grant.TooLate()
	case "invalid_client", "unauthorized_client":
		return list.Problemf(list.Invalid,
			"%s does not accept that client ID for this way of signing in. Check it, and that it is registered as a public client, with no secret.", s.host)
	case "invalid_scope":
		return list.Problemf(list.Invalid, "%s does not accept those scopes. Ask whoever runs the list which to use.", s.host)
	}
	return list.Problemf(list.NeedsSignIn, "%s refused the sign-in. Try again; if it keeps failing, ask whoever runs the list to check the client ID and scopes.", s.host)
}
