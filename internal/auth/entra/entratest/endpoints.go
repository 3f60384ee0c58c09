package entratest

import (
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/oauth2"
)

type object = map[string]any

func (m *Mock) serve(w http.ResponseWriter, r *http.Request) {
	_ = r.ParseForm()
	m.mu.Lock()
	answer := m.answer(r.URL.Path, r.PostForm)
	m.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	if answer["error"] != nil {
		w.WriteHeader(http.StatusBadRequest)
	}
	_ = json.NewEncoder(w).Encode(answer)
}

func (m *Mock) answer(path string, form url.Values) object {
	tenant, endpoint, _ := strings.Cut(strings.TrimPrefix(path, "/"), "/")
	base := m.URL + "/" + tenant
	switch {
	case tenant != Tenant && tenant != "organizations":
		return failure("invalid_tenant", "90002", form)
	case endpoint == "v2.0/.well-known/openid-configuration":
		return object{"issuer": base + "/v2.0", "authorization_endpoint": base + "/oauth2/v2.0/authorize", "token_endpoint": base + "/oauth2/v2.0/token"}
	case form.Get("client_id") != ClientID:
		return failure("unauthorized_client", "700016", form)
	case endpoint == "oauth2/v2.0/devicecode":
		code := rand.Text()[:9]
		m.pending[m.remember(code, form)] = true
		return object{"user_code": code, "device_code": Marker + code, "verification_uri": m.URL + "/device", "expires_in": 900, "interval": 1}
	case endpoint == "oauth2/v2.0/token":
		return m.redeem(form)
	}
	return failure("invalid_request", "90056", form)
}

func (m *Mock) redeem(form url.Values) object {
	name := cmp.Or(form.Get("code"), form.Get("device_code"), form.Get("refresh_token"))
	asked, isKnown := m.grants[name]
	switch {
	case m.refusal != "":
		return failure("invalid_grant", m.refusal, form)
	case m.pending[name]:
		return failure("authorization_pending", "70016", form)
	case !isKnown:
		return failure("invalid_grant", "70008", form)
	case form.Has("code") && oauth2.S256ChallengeFromVerifier(form.Get("code_verifier")) != asked.Get("code_challenge"):
		return failure("invalid_grant", "501481", form)
	}
	delete(m.grants, name)
	access := Marker + rand.Text()
	m.access[access] = true
	m.scopes = append(m.scopes, form.Get("scope"))
	person := object{"aud": ClientID, "tid": Tenant, "oid": "reader", "sub": "reader", "preferred_username": "reader@example.com"}
	return object{
		"token_type": "Bearer", "access_token": access, "expires_in": 3600, "scope": form.Get("scope"),
		"refresh_token": m.remember(rand.Text(), asked),
		"id_token":      encode(object{"alg": "none"}) + "." + encode(person) + ".",
		"client_info":   encode(object{"uid": "reader", "utid": Tenant}),
	}
}

// failure echoes the request, tokens and all, to catch a message that quotes it.
func failure(kind, number string, form url.Values) object {
	return object{"error": kind, "error_description": "AADSTS" + number + ": refused " + form.Encode()}
}

func encode(value object) string {
	text, _ := json.Marshal(value)
	return base64.RawURLEncoding.EncodeToString(text)
}
