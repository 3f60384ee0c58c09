package auth_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/source/sourcetest"
)

const ntlmServer = `
import express from 'express'
import ntlm from 'express-ntlm'
const server = express().use(ntlm()).use(express.text({type: () => true}))
  .use((q, r) => r.type('text').send([q.ntlm.DomainName, q.ntlm.UserName, q.body].join('|')))
  .listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port))`

func TestNTLMWithParallelWorkersAndBodies(t *testing.T) {
	sourcetest.NodeModule(t, "express-ntlm")
	origin := sourcetest.NodeServer(t, ntlmServer)
	for user, seen := range map[string]string{`CORP\ada`: "CORP|ada|", "ada@corp.test": "|ada@corp.test|"} {
		pool := signedIn(t, auth.Account{Origin: origin, Kind: auth.NTLM, User: user}, marker)
		inParallel(func(worker int) {
			for i := range 10 {
				body := fmt.Sprint(worker, "-", i, strings.Repeat(".", 5000))
				if got, err := ask(t.Context(), pool, origin, body); got != seen+body {
					t.Errorf("got %.40q, %v", got, err)
				}
			}
		})
		pool.SetLayer(origin, nil)
		if _, err := ask(t.Context(), pool, origin, ""); fetch.StatusOf(err) != http.StatusUnauthorized {
			t.Errorf("after signing out: %v", err)
		}
	}
}

func TestARefusedNTLMPasswordIsSentOnceAsNegotiateOverHTTP1(t *testing.T) {
	challenge := append([]byte("NTLMSSP\x00\x02\x00\x00\x00\x00\x00\x00\x00\x30\x00\x00\x00\x01\x02\x00\x0012345678"), make([]byte, 16)...)
	var tries atomic.Int32
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ProtoMajor != 1 {
			t.Errorf("asked over %s", r.Proto)
		}
		w.Header().Set("WWW-Authenticate", "Negotiate")
		message, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(r.Header.Get("Authorization"), "Negotiate "))
		if len(message) > 8 && message[8] == 1 {
			w.Header().Set("WWW-Authenticate", "Negotiate "+base64.StdEncoding.EncodeToString(challenge))
		} else if len(message) > 8 {
			tries.Add(1)
		}
		w.WriteHeader(http.StatusUnauthorized)
		_, _ = io.WriteString(w, "no")
	}))
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()
	file := filepath.Join(t.TempDir(), "ca.cer")
	must(t, os.WriteFile(file, server.Certificate().Raw, 0o600))
	pool := signedIn(t, auth.Account{Origin: server.URL, Kind: auth.NTLM, User: `CORP\ada`}, marker)
	must(t, pool.SetNetwork(fetch.Network{CAFile: file}))
	inParallel(func(int) {
		if _, err := ask(t.Context(), pool, server.URL, "body"); !errors.Is(err, auth.ErrRefused) {
			t.Errorf("got %v", err)
		}
	})
	if tries.Load() != 1 {
		t.Errorf("the password was tried %d times", tries.Load())
	}
}
