// Package graph reads a collection of Microsoft Graph, which is OData v4 with habits of its own.
package graph

import (
	"context"
	"net/url"
	"regexp"
	"strings"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/odata"
)

// Protocol reads Microsoft Graph. It is tried before OData, of which it is a dialect.
var Protocol = source.Protocol{Kind: "graph", Label: "Microsoft Graph", Recognise: recognise, Open: open}

var (
	deltaPath = regexp.MustCompile(`(?i)/(microsoft\.graph\.)?delta(\(\))?/?$`)
	itemsPath = regexp.MustCompile(`(?i)/lists?(/[^/]+|\([^/]+\))?/items/?$`)
	// expandedFields matches the fields in an $expand, and those selected of them.
	expandedFields = regexp.MustCompile(`(?i)\bfields(?:\(\$?select=([^;)]*))?`)
)

func open(definition list.Definition, client *fetch.Client) (source.Source, error) {
	address := client.Address()
	collection := at(address, deltaPath.ReplaceAllString(address.EscapedPath(), ""))
	collection.RawQuery = address.RawQuery
	feed := &odata.Feed{Client: client, Start: address, Key: definition.Key, Paging: "next"}
	feed.Locate = func(key string) *url.URL {
		return odata.Without(collection.JoinPath(url.PathEscape(key)), "$top", "$filter", "$orderby", "$count")
	}
	if itemsPath.MatchString(collection.Path) {
		feed.Whole = "fields"
		feed.Describe = func(ctx context.Context) (*odata.Schema, error) { return describe(ctx, client, collection) }
		// The delta of a list heeds no filter, and names a removed item by its id alone.
		if odata.Option(address, "$filter") == "" && list.JoinKey(definition.Key...) == "id" {
			feed.Latest = odata.With(odata.Without(collection.JoinPath("delta"), "$top", "$orderby"), "token", "latest")
		}
	}
	if deltaPath.MatchString(address.Path) {
		return enumerated{feed}, nil
	}
	return feed, nil
}

// at returns the address of an escaped path on the same origin.
func at(address *url.URL, path string) *url.URL {
	return (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: "/"}).JoinPath(strings.TrimSuffix(path, "/"))
}

// enumerated is a list whose address is a delta.
type enumerated struct{ feed *odata.Feed }

func (e enumerated) Read(ctx context.Context, cursor string, emit source.Emit) (source.End, error) {
	if cursor != "" {
		return source.End{}, source.ErrStartOver
	}
	return e.feed.Enumerate(ctx, emit)
}

func (e enumerated) Changes(ctx context.Context, token string, emit source.Emit) (source.End, error) {
	return e.feed.Changes(ctx, token, emit)
}

// readAll passes on every row of a small collection.
func readAll(ctx context.Context, client *fetch.Client, address *url.URL, take func(cell func(id string) string)) error {
	_, err := (&odata.Feed{Client: client, Start: address, Paging: "next"}).Read(ctx, "", func(batch *list.Batch) error {
		for row := range batch.Rows {
			take(func(id string) string { return string(batch.Cell(row, id)) })
		}
		return nil
	})
	return err
}
