package query

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	"satchel/internal/list"
	"satchel/internal/store"
)

// valueChoice says which of a column's values a facet returns.
type valueChoice struct {
	limit  int
	find   string
	chosen []string
}

// countedBlock is a block with the number of wanted rows that have each of its values.
type countedBlock struct {
	*store.Block
	counts []uint16
}

func countValues(ctx context.Context, v *store.Version, column int, rows []mask) ([]countedBlock, error) {
	return store.PerSegment(ctx, v, func(segment int) (countedBlock, error) {
		if rows[segment].isEmpty() {
			return countedBlock{}, nil
		}
		block, err := v.Block(segment, column)
		if err != nil {
			return countedBlock{}, err
		}
		counts := make([]uint16, block.Values.Len())
		for word, set := range &rows[segment] {
			if set == ^uint64(0) && block.Codes != nil {
				for _, code := range block.Codes[64*word : 64*word+64] {
					counts[code]++
				}
				continue
			}
			for row := range rows[segment].between(64*word, 64*word+64) {
				counts[block.Code(row)]++
			}
		}
		return countedBlock{block, counts}, nil
	})
}

func (f *Facet) fillValues(ctx context.Context, v *store.Version, column int, rows []mask, choice valueChoice) error {
	blocks, err := countValues(ctx, v, column, rows)
	if err != nil {
		return err
	}
	t := tally{kind: f.Column.Type, bySameness: map[string]*Count{}, byLabel: map[string]*Count{}}
	for _, block := range blocks {
		hasMarks := block.Block != nil && list.HasMarks(block.Values.Data)
		for i, count := range block.counts {
			switch cell := block.Values.At(i); {
			case count == 0:
			case len(cell) == 0:
				f.Empty += int(count)
			case hasMarks:
				t.add(cell, int(count))
			default:
				t.countOf(cell).Rows += int(count)
			}
		}
	}
	isChosen := map[*Count]bool{}
	for _, value := range choice.chosen {
		if value != "" && f.Column.Type != list.Boolean {
			isChosen[t.countOf([]byte(value))] = true
		}
	}
	find := fold(choice.find)
	counts := slices.DeleteFunc(slices.Collect(maps.Values(t.bySameness)), func(c *Count) bool {
		return c.Value == "" || (len(find) > 0 && !bytes.Contains(fold(c.Value), find))
	})
	slices.SortFunc(counts, func(a, b *Count) int { return cmp.Or(b.Rows-a.Rows, cmp.Compare(a.Value, b.Value)) })
	for i, count := range counts {
		if i < choice.limit || isChosen[count] {
			f.Values = append(f.Values, *count)
		} else {
			f.More++
		}
	}
	return nil
}

// tally counts rows by value, under the first spelling that it meets of each.
type tally struct {
	kind                list.Type
	bySameness, byLabel map[string]*Count
	inCell              []*Count
}

func (t *tally) add(cell []byte, rows int) {
	t.inCell = t.inCell[:0]
	for label := range list.Parts(cell) {
		// A row that has a value twice is still one row.
		if count := t.countOf(label); !slices.Contains(t.inCell, count) {
			count.Rows += rows
			t.inCell = append(t.inCell, count)
		}
	}
}

func (t *tally) countOf(label []byte) *Count {
	if count := t.byLabel[string(label)]; count != nil {
		return count
	}
	sameness := string(appendSameness(nil, t.kind, label))
	count := t.bySameness[sameness]
	if count == nil {
		count = &Count{Value: sharedLabel(t.kind, label)}
		t.bySameness[sameness] = count
	}
	t.byLabel[string(label)] = count
	return count
}
