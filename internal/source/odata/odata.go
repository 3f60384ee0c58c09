// Package odata reads an entity set of an OData v2, v3 or v4 service, as JSON.
package odata

import (
	"bytes"
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
	"satchel/internal/source/paging"
)

// Protocol reads OData.
var Protocol = source.Protocol{Kind: "odata", Label: "OData", Recognise: recognise, Open: open}

var format = paging.Format{
	Dialect: jsonrows.Dialect{Annotation: isAnnotation, Wrapper: "results", Respell: respellDate},
	RowsAt:  []string{"value", "d.results", "d"},
	Refine:  refine,
	Skip:    "$skip",
}

func open(definition list.Definition, client *fetch.Client) (source.Source, error) {
	return &paging.Source{Client: client, Format: format, Key: definition.Key}, nil
}

func recognise(ctx context.Context, probe *source.Probe, pasted list.Definition) (*source.Recognition, error) {
	answer, envelope, err := paging.Survey(ctx, probe, pasted)
	if err != nil {
		return nil, err
	}
	if rows := pasted.Options[source.OptionRows]; rows != "" && !slices.Contains(format.RowsAt, rows) {
		return nil, source.ErrNotRecognised
	}
	if set := cmp.Or(envelope.Fields["d.EntitySets.0"], envelope.Fields["value.0.url"]); set != "" &&
		(hasArray(envelope, "d.EntitySets") || strings.HasSuffix(contextOf(envelope), "$metadata")) {
		return nil, list.Problemf(list.Invalid,
			"That is the address of a whole OData service. Add the name of one of its lists to the end, such as /%s.", set)
	}
	marked := answer.Header.Get("OData-Version") != "" || answer.Header.Get("DataServiceVersion") != "" ||
		contextOf(envelope) != "" || nextLink(envelope) != "" || envelope.Fields["@odata.count"] != "" ||
		envelope.Fields["d.0.__metadata.uri"] != "" || hasArray(envelope, "d.results")
	if !marked {
		return nil, source.ErrNotRecognised
	}
	if !hasArray(envelope, format.RowsAt...) {
		return nil, list.Problemf(list.Unreadable,
			"%s sent a single OData item, not a list. Use the address of the whole list.", probe.Client.Host())
	}
	return format.Recognise(ctx, probe, pasted)
}

func hasArray(envelope *jsonrows.Envelope, paths ...string) bool {
	return slices.ContainsFunc(envelope.Arrays, func(array jsonrows.Array) bool { return slices.Contains(paths, array.Path) })
}

func contextOf(envelope *jsonrows.Envelope) string {
	return cmp.Or(envelope.Fields["@odata.context"], envelope.Fields["@context"], envelope.Fields["odata.metadata"])
}

func nextLink(envelope *jsonrows.Envelope) string {
	fields := envelope.Fields
	return cmp.Or(fields["@odata.nextLink"], fields["@nextLink"], fields["odata.nextLink"], fields["d.__next"], fields["__next"])
}

func refine(hints *paging.Hints, envelope *jsonrows.Envelope) {
	if link := nextLink(envelope); link != "" {
		hints.Next = link
		// A link that is only a query means this same entity set, not the metadata document.
		if !strings.HasPrefix(link, "?") {
			hints.Base = contextOf(envelope)
		}
	}
}

func isAnnotation(name string) bool {
	return strings.Contains(name, "@") || strings.HasPrefix(name, "odata.") || name == "__metadata" || name == "__deferred"
}

// Servers disagree on what an offset other than zero means, so such a date keeps its text.
var legacyDate = regexp.MustCompile(`^/Date\((-?\d{1,15})(?:[+-]0+)?\)/$`)

// respellDate writes the /Date(milliseconds)/ of v2 and v3 as RFC 3339.
func respellDate(text []byte) []byte {
	if !bytes.HasPrefix(text, []byte("/Date(")) {
		return text
	}
	match := legacyDate.FindSubmatch(text)
	if match == nil {
		return text
	}
	milliseconds, _ := strconv.ParseInt(string(match[1]), 10, 64) // 15 digits always fit
	if spelled, err := time.UnixMilli(milliseconds).UTC().MarshalText(); err == nil {
		return spelled
	}
	return text
}
