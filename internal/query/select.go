package query

import (
	"context"
	"math/bits"
	"slices"

	"satchel/internal/store"
)

func selectRows(ctx context.Context, v *store.Version, spec Spec) ([]store.Ref, error) {
	sieves, err := sievesFor(v, spec)
	if err != nil {
		return nil, err
	}
	refs, err := sift(ctx, v, sieves)
	if err != nil {
		return nil, err
	}
	// Each sort keeps ties as they stand, so the column that matters most goes last.
	for _, order := range slices.Backward(spec.Sort) {
		column, err := findColumn(v.Columns(), order.Column)
		if err != nil {
			return nil, err
		}
		if err := sortRows(ctx, v, refs, column, order.Descending); err != nil {
			return nil, err
		}
	}
	return refs, nil
}

func sievesFor(v *store.Version, spec Spec) ([]sieve, error) {
	var sieves []sieve
	for _, filter := range spec.Where {
		next, err := filterSieve(v, filter)
		if err != nil {
			return nil, err
		}
		sieves = append(sieves, next)
	}
	// A row that matched only in the source's bookkeeping would look like a mistake.
	var searched []int
	for i, column := range v.Columns() {
		if !column.Hidden {
			searched = append(searched, i)
		}
	}
	for _, term := range searchTerms(spec.Search) {
		sieves = append(sieves, termSieve(v, searched, term))
	}
	return sieves, nil
}

// sift returns the rows that pass every sieve, in list order.
func sift(ctx context.Context, v *store.Version, sieves []sieve) ([]store.Ref, error) {
	masks, err := store.PerSegment(ctx, v, func(segment int) (rows mask, err error) {
		rows.invert()
		for i := 0; i < len(sieves) && err == nil && !rows.isEmpty(); i++ {
			var passed mask
			passed, err = sieves[i](segment)
			rows.intersect(&passed)
		}
		return rows, err
	})
	if err != nil {
		return nil, err
	}
	atMost := 0
	for i := range masks {
		for _, word := range &masks[i] {
			atMost += bits.OnesCount64(word)
		}
	}
	refs := make([]store.Ref, 0, min(atMost, v.Len()))
	for _, run := range v.Runs() {
		rows := &masks[run.First.Segment()]
		for ref := run.First; ref < run.End(); {
			ahead := rows[ref.Row()/64] >> (ref.Row() % 64)
			if ahead == 0 {
				ref += store.Ref(64 - ref.Row()%64)
				continue
			}
			if ref += store.Ref(bits.TrailingZeros64(ahead)); ref < run.End() {
				refs = append(refs, ref)
			}
			ref++
		}
	}
	return refs, nil
}
