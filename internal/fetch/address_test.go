package fetch_test

import (
	"strings"
	"testing"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

func TestParseAddress(t *testing.T) {
	for pasted, want := range map[string]string{
		"\ufeff Example.com/a b?$filter=n eq 'é'#x\n\u200b": "https://example.com/a%20b?$filter=n%20eq%20'%C3%A9'",
		"<HTTP://example.com>":                              "http://example.com",
		"localhost:3000/a":                                  "http://localhost:3000/a",
		"[::1]:80/a":                                        "http://[::1]:80/a",
		"http://intranet/a":                                 "http://intranet/a",
	} {
		if got, err := fetch.ParseAddress(pasted); err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", pasted, got, err, want)
		}
	}
	for _, pasted := range []string{
		"", "hello", "not a url", "http://", "/tmp/a.json", "./a.json", `C:\a.json`, "ftp://example.com", "me@example.com",
		"http://example.com:99999", "https://me:secret@example.com",
	} {
		if got, err := fetch.ParseAddress(pasted); list.CauseOf(err) != list.Invalid || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: got %v, %v", pasted, got, err)
		}
	}
}

func TestOriginRule(t *testing.T) {
	for _, c := range []struct{ home, link, want string }{
		{"https://a.example", "http://a.example:8080/p?x=%2c", "https://a.example/p?x=%2c"},
		{"https://a.example:8443", "http://a.example/p", "https://a.example:8443/p"},
		{"https://a.example", "https://user@A.example:443/p", "https://a.example:443/p"},
		{"https://a.example", "http://www.a.example/p", "https://www.a.example/p"},
		{"http://a.example", "https://a.example/p", "https://a.example/p"},
		{"https://a.example", "https://a.example:444/p", ""},
		{"https://a.example", "//b.example/p", ""},
		{"https://a.example", "https://a.example.b.example/p", ""},
		{"https://a.example", "ftp://a.example/p", ""},
		{"http://127.0.0.1:4000", "http://localhost:4001/p", ""},
	} {
		client := connect(t, fetch.Options{}, c.home)
		got, err := client.Resolve(client.Address(), c.link)
		if c.want == "" && list.CauseOf(err) != list.Incomplete || c.want != "" && (err != nil || got.String() != c.want) {
			t.Errorf("%s from %s: got %v, %v; want %q", c.link, c.home, got, err, c.want)
		}
	}
}
