package library

import (
	"context"

	"satchel/internal/query"
	"satchel/internal/store"
)

// Facets summarises columns of the rows that a spec picks from the local copy.
func (l *Library) Facets(ctx context.Context, name string, spec query.Spec, request query.FacetRequest) (facets []query.Facet, err error) {
	err = l.withVersion(ctx, name, func(ctx context.Context, version *store.Version) error {
		facets, err = query.Facets(ctx, version, spec, request)
		return err
	})
	return facets, err
}
