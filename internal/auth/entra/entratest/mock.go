// Package entratest is a mock of Entra ID over TLS on loopback, and plays the person who signs in to it.
package entratest

import (
	"crypto/rand"
	"encoding/pem"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"satchel/internal/auth"
)

// The one registration that the mock knows, and how all of its tokens begin.
const (
	ClientID = "11111111-2222-3333-4444-555555555555"
	Tenant   = "aaaaaaaa-bbbb-cccc-dddd-eeeeeeeeeeee"
	Marker   = "entra-marker-"
)

// Mock rotates refresh tokens and checks PKCE.
type Mock struct {
	URL    string // for an account's Issuer
	CAFile string // its certificate, for fetch.Network

	t      testing.TB
	server *httptest.Server

	mu      sync.Mutex
	grants  map[string]url.Values // the request behind each unused code and refresh token
	pending map[string]bool       // device codes not yet entered
	access  map[string]bool
	scopes  []string
	refusal string
}

// Start runs a mock until the test ends.
func Start(t testing.TB) *Mock {
	t.Helper()
	m := &Mock{t: t, grants: map[string]url.Values{}, pending: map[string]bool{}, access: map[string]bool{}}
	m.server = httptest.NewTLSServer(http.HandlerFunc(m.serve))
	t.Cleanup(m.server.Close)
	m.URL, m.CAFile = m.server.URL, filepath.Join(t.TempDir(), "entra.pem")
	if err := os.WriteFile(m.CAFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: m.server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	return m
}

// Close stops the mock early, as if the network had gone.
func (m *Mock) Close() { m.server.Close() }

// Account is an account at origin that signs in here.
func (m *Mock) Account(origin string) auth.Account {
	return auth.Account{Origin: origin, Kind: "entra", Issuer: m.URL, ClientID: ClientID, Tenant: Tenant}
}

// Client trusts the mock. A request to any other host fails the test and is not sent.
func (m *Mock) Client() *http.Client { return &http.Client{Transport: fence{m}} }

type fence struct{ *Mock }

func (f fence) RoundTrip(request *http.Request) (*http.Response, error) {
	if "https://"+request.URL.Host != f.URL {
		f.t.Errorf("a request was meant for %s", request.URL.Host)
		return nil, errors.New("not the mock")
	}
	return f.server.Client().Transport.RoundTrip(request)
}

// Refuse answers every sign-in and renewal with that AADSTS number; "" stops it.
func (m *Mock) Refuse(number string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.refusal = number
}

// Accepts reports whether an access token is good, as a source would ask.
func (m *Mock) Accepts(token string) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.access[token]
}

// ExpireTokens makes every access token so far bad. They can be renewed.
func (m *Mock) ExpireTokens() {
	m.mu.Lock()
	defer m.mu.Unlock()
	clear(m.access)
}

// Scopes returns the scopes of each token issued, oldest first.
func (m *Mock) Scopes() []string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.scopes)
}

// EnterCode types in a code from Prompt.ShowCode and signs in.
func (m *Mock) EnterCode(_, code string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.pending, Marker+code)
}

// Approve signs in at an address from Prompt.OpenURL, and posts the outcome back as the browser would.
func (m *Mock) Approve(address string) error {
	target, err := url.Parse(address)
	if err != nil {
		return err
	}
	asked := target.Query()
	answer := url.Values{"state": {asked.Get("state")}}
	m.mu.Lock()
	if m.refusal == "" {
		answer.Set("code", m.remember(rand.Text(), asked))
	} else {
		answer.Set("error", "access_denied")
		answer.Set("error_description", "AADSTS"+m.refusal+": refused")
	}
	m.mu.Unlock()
	request, err := http.NewRequestWithContext(m.t.Context(), http.MethodPost, asked.Get("redirect_uri"), strings.NewReader(answer.Encode()))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	page, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	return page.Body.Close()
}

func (m *Mock) remember(name string, asked url.Values) string {
	m.grants[Marker+name] = asked
	return Marker + name
}
