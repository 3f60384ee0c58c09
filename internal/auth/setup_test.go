package auth_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source/protocols"
	"satchel/internal/source/sourcetest"
)

const marker = "marker+S3cret/value=="

type fixed string

func (f fixed) Load() (string, error) { return string(f), nil }
func (fixed) Save(string) error       { return errors.New("read-only") }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func signedIn(t *testing.T, account auth.Account, secret string) *fetch.Pool {
	t.Helper()
	layer, err := auth.Layer(account, fixed(secret))
	must(t, err)
	pool := sourcetest.NewPool()
	pool.SetLayer(account.Origin, layer)
	return pool
}

// ask sends a GET, or a POST if there is a body.
func ask(ctx context.Context, pool *fetch.Pool, address, body string) (text string, err error) {
	client, err := pool.Client(address)
	if err != nil {
		return "", err
	}
	request := fetch.Request{Body: []byte(body)}
	if body != "" {
		request.Method = http.MethodPost
	}
	err = client.Do(ctx, request, func(response *fetch.Response) error {
		all, err := io.ReadAll(response.Body)
		text = string(all)
		return err
	})
	return text, err
}

func inParallel(work func(worker int)) {
	var group sync.WaitGroup
	for worker := range 8 {
		group.Go(func() { work(worker) })
	}
	group.Wait()
}

func copyList(t *testing.T, pool *fetch.Pool, address string) (list.Definition, sourcetest.Outcome) {
	t.Helper()
	found, err := protocols.Recognise(t.Context(), pool, list.Definition{URL: address})
	must(t, err)
	opened, err := protocols.Open(pool, found.Definition)
	must(t, err)
	return found.Definition, sourcetest.Collect(t.Context(), opened.Read, "")
}

// writePage serves three pages of one row. The next link is the prefix and a cursor.
func writePage(w http.ResponseWriter, r *http.Request, prefix, note string) {
	page, next := strings.Count(r.URL.Query().Get("after"), "x"), "null"
	if page < 2 {
		next = fmt.Sprintf("%q", prefix+"after="+strings.Repeat("x", page+1))
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = fmt.Fprintf(w, `{"next":%s,"results":[{"id":%d,"note":%q}]}`, next, page+1, note)
}

func wantAllPages(t *testing.T, outcome sourcetest.Outcome) {
	t.Helper()
	must(t, outcome.Err)
	if ids := strings.Join(outcome.Column("id"), ","); ids != "1,2,3" {
		t.Errorf("copied rows %s", ids)
	}
}
