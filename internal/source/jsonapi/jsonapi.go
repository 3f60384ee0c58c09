// Package jsonapi reads lists from plain JSON: a bare array, or an array inside
// an envelope, in one response or in pages.
package jsonapi

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
	"satchel/internal/source/paging"
)

// Protocol accepts any JSON, so it belongs after the protocols that are built on JSON.
var Protocol = source.Protocol{Kind: "json", Label: "JSON", Recognise: recognise, Open: open}

func format(rowsPath string) paging.Format { return paging.Format{RowsAt: []string{rowsPath}} }

func open(definition list.Definition, client *fetch.Client) (source.Source, error) {
	return &paging.Source{Client: client, Format: format(definition.Options[source.OptionRows]), Key: definition.Key}, nil
}

func recognise(ctx context.Context, probe *source.Probe, pasted list.Definition) (*source.Recognition, error) {
	answer, envelope, err := paging.Survey(ctx, probe, pasted)
	if err != nil {
		return nil, err
	}
	guess, guessed := guessRows(envelope)
	given := pasted.Options[source.OptionRows]
	path := cleanPath(given, envelope)
	switch {
	case given == "" && !guessed:
		return nil, list.Problemf(list.Unreadable,
			"%s sent JSON with no list of rows in it. Use the address of the whole list, not of one item.", probe.Client.Host())
	case given == "":
		path = guess
	case answer.Whole && !hasArray(envelope, path):
		advice := "Check the address."
		if guessed && guess == "" {
			advice = "The answer is itself the list, so leave the path out."
		} else if guessed {
			advice = "Try " + guess + "."
		}
		return nil, list.Problemf(list.Invalid, "There is no list of rows at %q in what %s sent. %s", given, probe.Client.Host(), advice)
	}
	if path != given {
		options := map[string]string{}
		maps.Copy(options, pasted.Options)
		options[source.OptionRows] = path
		pasted.Options = options
	}
	return format(path).Recognise(ctx, probe, pasted)
}

// cleanPath also accepts a path as JSONPath, jq or JSON Pointer write it.
func cleanPath(given string, envelope *jsonrows.Envelope) string {
	if hasArray(envelope, given) {
		return given
	}
	return jsonrows.DottedPath(given)
}

// hasArray also says yes for a path inside an array, which only reading the rows can settle.
func hasArray(envelope *jsonrows.Envelope, path string) bool {
	return slices.ContainsFunc(envelope.Arrays, func(array jsonrows.Array) bool {
		rest, inside := strings.CutPrefix(path, strings.TrimPrefix(array.Path+".", "."))
		return array.Path == path || inside && rest != "" && rest[0] >= '0' && rest[0] <= '9'
	})
}

var (
	rowsName  = regexp.MustCompile(`(?i)(^|\.)(data|items|results?|records|rows|values?|entries|entry|features|hits|docs|content|list)$`)
	asideName = regexp.MustCompile(`(?i)(^|\.)_?(links?|errors?|warnings|included|facets|fields|columns|meta|metadata|pagination)(\.|$)`)
)

// guessRows prefers an array that is named like rows, then one of objects, then the longest.
func guessRows(envelope *jsonrows.Envelope) (path string, found bool) {
	// A document with an ID of its own is one item, and its tags or coordinates are not the list.
	isItem := cmp.Or(envelope.Fields["id"], envelope.Fields["ID"], envelope.Fields["Id"], envelope.Fields["_id"]) != ""
	arrays := slices.DeleteFunc(slices.Clone(envelope.Arrays), func(array jsonrows.Array) bool {
		return isItem && array.Objects == 0 && !rowsName.MatchString(array.Path)
	})
	if len(arrays) == 0 {
		return "", false
	}
	merit := func(array jsonrows.Array) []int {
		aside := asideName.MatchString(array.Path)
		return []int{rank(!aside), rank(rowsName.MatchString(array.Path)), array.Objects, array.Items}
	}
	return slices.MaxFunc(arrays, func(a, b jsonrows.Array) int { return slices.Compare(merit(a), merit(b)) }).Path, true
}

func rank(good bool) int {
	if good {
		return 1
	}
	return 0
}
