package odata

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
)

// entitySets returns the names that a service document offers, or none for any other answer.
func (g *Glimpse) entitySets() (sets []string) {
	if g.isXML() {
		var service struct {
			Collections []struct {
				Href string `xml:"href,attr"`
			} `xml:"workspace>collection"`
		}
		_ = newDecoder(bytes.NewReader(g.Answer.Start)).Decode(&service) // anything else has no collections
		for _, collection := range service.Collections {
			sets = append(sets, collection.Href)
		}
		return sets
	}
	if strings.HasSuffix(g.Context(), "$metadata") {
		for row := range g.Rows.Rows {
			kind, link := string(g.Rows.Cell(row, "kind")), string(g.Rows.Cell(row, "url"))
			if link != "" && cmp.Or(kind, "EntitySet") == "EntitySet" {
				sets = append(sets, link)
			}
		}
		return sets
	}
	var legacy struct{ D struct{ EntitySets []string } }
	_ = json.Unmarshal(bytes.TrimPrefix(g.Answer.Start, []byte(byteOrderMark)), &legacy) // anything else has no sets
	return legacy.D.EntitySets
}

func offerDeclared(ctx context.Context, client *fetch.Client, pasted list.Definition) (*source.Recognition, error) {
	address := client.Address()
	service, err := fetchMetadata(ctx, client, address.RequestURI())
	if err != nil {
		return nil, err
	}
	if len(service.sets) == 0 {
		return nil, list.Problemf(list.Unreadable, "The OData service at %s declares no lists. Check the address.", client.Host())
	}
	var sets []string
	for _, set := range service.sets {
		sets = append(sets, url.PathEscape(set.Name))
	}
	root := address.EscapedPath()
	return offer(address, root[:strings.LastIndex(root, "/")], sets, pasted), nil
}

func offer(address *url.URL, root string, sets []string, pasted list.Definition) *source.Recognition {
	found := &source.Recognition{Definition: list.Definition{URL: pasted.URL, Site: address.Hostname()}, Summary: "An OData service. Choose one of its lists."}
	for _, set := range sets {
		if chosen := onOrigin(address, strings.TrimSuffix(root, "/")+"/"+set[strings.LastIndex(set, "/")+1:]); chosen != nil {
			chosen.RawQuery = ownOptions(address)
			found.Choices = append(found.Choices, source.Choice{URL: chosen.String(), Title: chosen.Path[strings.LastIndex(chosen.Path, "/")+1:], Rows: -1})
		}
	}
	return found
}

// ownOptions is the part of a query that belongs to the service and not to OData, such as sap-client.
func ownOptions(address *url.URL) string {
	return strings.Join(slices.DeleteFunc(strings.Split(address.RawQuery, "&"), func(pair string) bool {
		return strings.HasPrefix(pair, "$") || strings.HasPrefix(pair, "%24")
	}), "&")
}
