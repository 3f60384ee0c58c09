// Package jsonapi reads lists from plain JSON and JSON Lines, in one document or in pages.
package jsonapi

import (
	"context"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/paging"
)

// Protocol accepts any JSON, so it belongs after the protocols that are built on JSON.
var Protocol = source.Protocol{Kind: "json", Label: "JSON", Recognise: recognise, Open: open}

func open(definition list.Definition, client *fetch.Client) (source.Source, error) {
	return &paging.Source{Client: client, Format: formatOf(definition.Options), Key: definition.Key}, nil
}

func recognise(ctx context.Context, probe *source.Probe, pasted list.Definition) (*source.Recognition, error) {
	answer, envelope, err := paging.Survey(ctx, probe, pasted)
	if err != nil {
		return nil, err
	}
	shaped, err := start{from: probe.Client.Host(), name: answer.URL.Path, bytes: answer.Start, whole: answer.Whole, envelope: envelope}.shape(pasted)
	if err != nil {
		return nil, err
	}
	return formatOf(shaped.Definition.Options).Recognise(ctx, probe, shaped.Definition)
}
