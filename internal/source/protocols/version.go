package protocols

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/zeebo/xxh3"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
)

const (
	versionAnswerBytes = 1 << 20
	// longestVersion is the most that is kept as it is. Of anything longer, a hash is kept.
	longestVersion = 200
)

// VersionOf returns a function that asks for the version of a list's data: the whole text at versionURL,
// or one field of the JSON there. A relative address starts from the list's. The version is never empty.
func VersionOf(pool *fetch.Pool, listURL, versionURL, field string) func(context.Context) (string, error) {
	return func(ctx context.Context) (string, error) {
		client, err := versionClient(pool, listURL, versionURL)
		if err != nil {
			return "", err
		}
		header := source.AcceptJSON()
		if field == "" {
			header = http.Header{}
		}
		header.Set("Cache-Control", "max-age=0")
		answer, err := client.Peek(ctx, fetch.Request{Header: header}, versionAnswerBytes)
		switch cause := list.CauseOf(err); {
		case errors.Is(err, fetch.ErrWebPage):
			return "", versionProblem(client, cause, "gave a web page (HTML), not a version")
		case cause == list.Gone, cause == list.Denied:
			return "", versionProblem(client, cause, "answered %d %s", fetch.StatusOf(err), http.StatusText(fetch.StatusOf(err))).Because(err)
		case err != nil:
			return "", err
		}
		return versionIn(client, answer, strings.TrimSpace(field))
	}
}

// versionClient makes a client of the version's own, so nothing meant for the list can reach another origin.
func versionClient(pool *fetch.Pool, listURL, versionURL string) (*fetch.Client, error) {
	if IsLocal(listURL) {
		return pool.Client(versionURL)
	}
	base, err := fetch.ParseAddress(listURL)
	if err != nil {
		return nil, err
	}
	address, err := base.Parse(strings.TrimSpace(versionURL))
	if err != nil {
		return nil, list.Problemf(list.Invalid, "The version address is not a web address. Correct it in the list's settings.")
	}
	return pool.Client(address.String())
}

func versionIn(client *fetch.Client, answer *fetch.Answer, field string) (string, error) {
	if !answer.Whole {
		return "", versionProblem(client, list.Unreadable, "gave more than a megabyte, which is too much for a version")
	}
	version := bytes.Trim(answer.Start, "\ufeff \t\r\n")
	if field != "" {
		envelope, err := jsonrows.Survey(answer.Start)
		if err != nil {
			return "", versionProblem(client, list.Unreadable, "did not give JSON, so it has no field %q", field)
		}
		value, found := envelope.Fields[field]
		if !found {
			value, found = envelope.Fields[jsonrows.DottedPath(field)]
		}
		if !found {
			return "", versionProblem(client, list.Unreadable, "has no field %q that holds a text or a number", field)
		}
		version = []byte(value)
	}
	switch {
	case len(version) == 0:
		return "", versionProblem(client, list.Unreadable, "gave an empty version")
	case len(version) > longestVersion || !utf8.Valid(version):
		return fmt.Sprintf("%x", xxh3.Hash128(version).Bytes()), nil
	default:
		return string(version), nil
	}
}

func versionProblem(client *fetch.Client, cause list.Cause, format string, args ...any) *list.Problem {
	return list.Problemf(cause, "The version address at %s %s. Correct or remove it in the list's settings.", client.Host(), fmt.Sprintf(format, args...))
}
