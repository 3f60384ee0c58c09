// Package graph reads a collection of Microsoft Graph.
package graph

import (
	"context"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/odata"
)

// Protocol reads Microsoft Graph. It is tried before OData, of which it is a dialect.
var Protocol = source.Protocol{Kind: "graph", Label: "Microsoft Graph", Recognise: recognise, Open: odata.Protocol.Open}

func recognise(context.Context, *source.Probe, list.Definition) (*source.Recognition, error) {
	return nil, source.ErrNotRecognised
}
