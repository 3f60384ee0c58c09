package query

import (
	"bytes"
	"context"
	"math"

	"satchel/internal/list"
	"satchel/internal/store"
)

// This file derives the forms of a block that queries work on. The store caches them.

func folded(v *store.Version, segment, column int) (*store.Block, error) {
	return store.Derive(v, segment, column, "folded", func(block *store.Block) (*store.Block, int) {
		result := mapValues(block, appendFolded)
		return &result, result.Size()
	})
}

func collated(v *store.Version, segment, column int) (*store.Block, error) {
	return store.Derive(v, segment, column, "collated", func(block *store.Block) (*store.Block, int) {
		// Most blocks of words are plain, and then the key is just the lower case.
		if keys, isPlain := lowerPlainWords(block.Values.Data); isPlain {
			return &store.Block{Values: list.Cells{Data: keys, Ends: block.Values.Ends}, Codes: block.Codes}, block.Size()
		}
		var scratch []byte
		keys := mapValues(block, func(key, cell []byte) []byte {
			scratch = appendFolded(scratch[:0], cell)
			return appendCollated(key, scratch)
		})
		return &keys, keys.Size()
	})
}

func mapValues(block *store.Block, appendMapped func(into, cell []byte) []byte) store.Block {
	values := list.Cells{Data: make([]byte, 0, len(block.Values.Data)), Ends: make([]uint32, 0, block.Values.Len())}
	for i := range block.Values.Len() {
		values.Data = appendMapped(values.Data, block.Values.At(i))
		values.End()
	}
	return store.Block{Values: values, Codes: block.Codes}
}

// scalarBlock is a block's values on their type's number line.
type scalarBlock struct {
	*store.Block
	// scalars holds the first value of each cell in Values, or NaN if it has none that fits.
	scalars []float64
	// isSimple is set if scalars tells all: no cell has several values, or more digits than a float holds.
	isSimple bool
	// decimals is the most digits after a number's point.
	decimals int
	// largest is the scalar furthest from zero, without its sign.
	largest float64
}

func scalars(v *store.Version, segment, column int, kind list.Type) (*scalarBlock, error) {
	return store.Derive(v, segment, column, string(kind), func(block *store.Block) (*scalarBlock, int) {
		marked := list.HasMarks(block.Values.Data)
		result := &scalarBlock{Block: block, scalars: make([]float64, block.Values.Len()), isSimple: !marked}
		for i := range result.scalars {
			text := block.Values.At(i)
			if marked {
				text = firstLabel(text)
			}
			scalar, fits := kind.Scalar(text)
			if !fits {
				scalar = math.NaN()
			} else if kind == list.Number {
				result.isSimple = result.isSimple && fitsFloat(text)
				if point := bytes.IndexByte(text, '.'); point >= 0 {
					result.decimals = max(result.decimals, len(text)-point-1)
				}
			}
			if result.scalars[i] = scalar; math.Abs(scalar) > result.largest {
				result.largest = math.Abs(scalar)
			}
		}
		return result, 8*len(result.scalars) + block.Size()
	})
}

func scalarsBySegment(ctx context.Context, v *store.Version, column int) ([]*scalarBlock, error) {
	return store.PerSegment(ctx, v, func(segment int) (*scalarBlock, error) { return scalars(v, segment, column, v.Columns()[column].Type) })
}

func firstLabel(cell []byte) []byte {
	for label := range list.Parts(cell) {
		return label
	}
	return nil
}
