package auth_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"

	"satchel/internal/auth"
	"satchel/internal/list"
	"satchel/internal/source/protocols"
	sim "satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func TestFormsLoginReadsSharePointAndLogsInAgain(t *testing.T) {
	const password = `a<b&"c'`
	farm := sim.New(sim.Options{Version: sim.SP2013})
	parts := farm.AddWeb("/sites/ops", "Operations").AddList("Parts")
	for range 5 {
		parts.Add(sim.Values{"Title": "Part"})
	}
	var logins, session atomic.Int32
	origin := sourcetest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		cookie, _ := r.Cookie("FedAuth")
		switch {
		case r.URL.Path == "/_vti_bin/Authentication.asmx":
			logins.Add(1)
			var login struct {
				Password string `xml:"Body>Login>password"`
			}
			code := "PasswordNotMatch"
			if xml.NewDecoder(r.Body).Decode(&login) == nil && login.Password == password {
				code = "NoError"
				w.Header().Set("Set-Cookie", fmt.Sprint("FedAuth=", session.Load()))
			}
			_, _ = fmt.Fprintf(w, "<Envelope><Body><LoginResponse><LoginResult><ErrorCode>%s</ErrorCode></LoginResult></LoginResponse></Body></Envelope>", code)
		case cookie != nil && cookie.Value == fmt.Sprint(session.Load()):
			farm.ServeHTTP(w, r)
		case session.Load() == 2:
			http.Redirect(w, r, "/_login/default.aspx", http.StatusFound)
		default:
			w.Header().Set("X-Forms_Based_Auth_Required", "/_login/default.aspx")
			w.WriteHeader(http.StatusForbidden)
		}
	}))
	address, account := origin+parts.Page(), auth.Account{Origin: origin, Kind: auth.Forms, User: "ada"}
	_, err := protocols.Recognise(t.Context(), sourcetest.NewPool(), list.Definition{URL: address})
	if list.CauseOf(err) != list.NeedsSignIn || !slices.Equal(auth.Offers(err), []auth.Kind{auth.Forms}) {
		t.Errorf("offered %v for %v", auth.Offers(err), err)
	}

	pool := signedIn(t, account, password)
	definition, _ := copyList(t, pool, address)
	opened, err := protocols.Open(pool, definition)
	must(t, err)
	for range 2 {
		session.Add(1)
		outcome := sourcetest.Collect(t.Context(), opened.Read, "")
		if outcome.Err != nil || len(outcome.Column("Title")) != 5 || logins.Load() != session.Load()+1 {
			t.Errorf("read %v with %d logins: %v", outcome.Column("Title"), logins.Load(), outcome.Err)
		}
	}

	logins.Store(0)
	pool = signedIn(t, account, "wrong")
	inParallel(func(int) {
		if _, err := ask(t.Context(), pool, address, ""); !errors.Is(err, auth.ErrRefused) {
			t.Errorf("got %v", err)
		}
	})
	if logins.Load() != 1 {
		t.Errorf("the password was tried %d times", logins.Load())
	}
}
