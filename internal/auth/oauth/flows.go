package oauth

import (
	"context"
	"crypto/rand"
	"errors"
	"net/url"
	"slices"

	"golang.org/x/oauth2"

	"satchel/internal/auth/oauth/grant"
	"satchel/internal/list"
)

type flows struct {
	*service
	typedScopes string
}

// locate finds the service's endpoints, once.
func (f *flows) locate(ctx context.Context) error {
	endpoint := &f.config.Endpoint
	if endpoint.TokenURL != "" {
		return nil
	}
	issuer, err := url.Parse(f.issuer)
	if err != nil {
		return err
	}
	found, err := discover(ctx, f.client, issuer)
	endpoint.AuthURL, endpoint.TokenURL, endpoint.DeviceAuthURL = found.Authorise, found.Token, found.Device
	f.config.Scopes = found.scopes(f.typedScopes)
	return err
}

// InBrowser is the authorisation code flow with PKCE.
func (f *flows) InBrowser(ctx context.Context, open func(string) error) (string, error) {
	if err := f.locate(ctx); err != nil {
		return "", err
	}
	if f.config.Endpoint.AuthURL == "" {
		return "", grant.ErrNoBrowser
	}
	state, verifier := rand.Text(), oauth2.GenerateVerifier()
	back, err := listen(ctx, state)
	if err != nil {
		return "", grant.ErrNoBrowser
	}
	defer back.close(ctx)
	f.config.RedirectURL = back.address
	options := []oauth2.AuthCodeOption{oauth2.S256ChallengeOption(verifier)}
	if slices.Contains(f.config.Scopes, offlineAccess) {
		options = append(options, oauth2.ApprovalForce) // OpenID Connect grants offline access only with prompt=consent
	}
	if err := open(f.config.AuthCodeURL(state, options...)); err != nil {
		return "", err
	}
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case answer := <-back.answers:
		return f.redeem(ctx, answer, verifier)
	}
}

func (f *flows) redeem(ctx context.Context, answer url.Values, verifier string) (string, error) {
	if answer.Has("error") || answer.Get("code") == "" {
		return "", f.refusal(answer.Get("error"))
	}
	token, err := f.config.Exchange(f.through(ctx), answer.Get("code"), oauth2.VerifierOption(verifier))
	if err != nil {
		return "", f.explain(err)
	}
	return f.encode(token)
}

// ByCode is the device flow.
func (f *flows) ByCode(ctx context.Context, show func(address, code string)) (string, error) {
	if err := f.locate(ctx); err != nil {
		return "", err
	}
	if f.config.Endpoint.DeviceAuthURL == "" {
		return "", list.Problemf(list.Invalid, "%s does not offer signing in with a code. Sign in with a browser on this computer.", f.host)
	}
	device, err := f.config.DeviceAuth(f.through(ctx))
	if err != nil {
		return "", f.explain(err)
	}
	if _, err := grant.SecureAddress(device.VerificationURI); err != nil {
		return "", err
	}
	show(device.VerificationURI, device.UserCode)
	token, err := f.config.DeviceAccessToken(f.through(ctx), device)
	if _, onTheWay := errors.AsType[*url.Error](err); !onTheWay && errors.Is(err, context.DeadlineExceeded) {
		return "", grant.TooLate()
	}
	if err != nil {
		return "", f.explain(err)
	}
	return f.encode(token)
}
