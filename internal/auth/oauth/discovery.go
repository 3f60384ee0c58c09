package oauth

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"satchel/internal/auth/oauth/grant"
	"satchel/internal/list"
)

const (
	openIDPath    = "/.well-known/openid-configuration"
	oauthPath     = "/.well-known/oauth-authorization-server"
	offlineAccess = "offline_access"
)

// metadata is a service's description of itself.
type metadata struct {
	Issuer    string   `json:"issuer"`
	Authorise string   `json:"authorization_endpoint"`
	Token     string   `json:"token_endpoint"`
	Device    string   `json:"device_authorization_endpoint"`
	Scopes    []string `json:"scopes_supported"`
}

// cleanIssuer forgives spaces, a missing scheme and the address of the description itself.
func cleanIssuer(typed string) string {
	issuer := strings.TrimRight(strings.TrimSuffix(strings.TrimSpace(typed), openIDPath), "/")
	if issuer != "" && !strings.Contains(issuer, "://") {
		return "https://" + issuer
	}
	return issuer
}

// discover asks where OpenID Connect keeps the description, then where plain OAuth does (RFC 8414).
func discover(ctx context.Context, client *http.Client, issuer *url.URL) (metadata, error) {
	for _, path := range []string{issuer.Path + openIDPath, oauthPath + issuer.Path} {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, issuer.ResolveReference(&url.URL{Path: path}).String(), nil)
		if err != nil {
			return metadata{}, err
		}
		answer, err := client.Do(request)
		if err != nil {
			return metadata{}, grant.Trouble(issuer.Host, err)
		}
		var found metadata
		err = json.NewDecoder(io.LimitReader(answer.Body, 1<<20)).Decode(&found)
		_ = answer.Body.Close()
		if err == nil && found.Token != "" {
			return found, found.check(issuer)
		}
	}
	return metadata{}, list.Problemf(list.Invalid,
		"No sign-in service was found at that address on %s. Ask whoever runs the list for its issuer address.", issuer.Host)
}

func (m metadata) check(issuer *url.URL) error {
	if !strings.EqualFold(cleanIssuer(m.Issuer), issuer.String()) {
		return list.Problemf(list.Invalid, "The sign-in service at %s calls itself %.200q. If you trust that address, enter it as the issuer.", issuer.Host, m.Issuer)
	}
	for _, endpoint := range []string{m.Authorise, m.Token, m.Device} {
		if _, err := grant.SecureAddress(endpoint); endpoint != "" && err != nil {
			return err
		}
	}
	return nil
}

// scopes adds to those typed the one that allows silent renewal, where the service knows it.
func (m metadata) scopes(typed string) []string {
	scopes := strings.FieldsFunc(typed, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	if len(scopes) == 0 && (m.Scopes == nil || slices.Contains(m.Scopes, "openid")) {
		scopes = append(scopes, "openid")
	}
	if slices.Contains(m.Scopes, offlineAccess) && !slices.Contains(scopes, offlineAccess) {
		scopes = append(scopes, offlineAccess)
	}
	return scopes
}
