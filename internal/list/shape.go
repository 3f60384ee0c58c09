package list

import (
	"bytes"
	"time"
)

// Shape is the set of spellings seen among some values. The union of the shapes
// of a column's parts gives its type, so a guess rests on every row, not a sample.
// Shapes are stored: their bits must not change.
type Shape uint8

const (
	shapeText Shape = 1 << iota
	shapeNumber
	shapeBoolean
	shapeDate
	shapeInstant
	shapeLink
)

// ShapeOf returns the shape of some cells. It is 0 if all are empty.
func ShapeOf(cells *Cells) Shape {
	var shape Shape
	marked := HasMarks(cells.Data)
	for i := 0; i < cells.Len() && shape&shapeText == 0; i++ {
		if !marked {
			shape |= shapeOfValue(cells.At(i))
			continue
		}
		for label := range Parts(cells.At(i)) {
			shape |= shapeOfValue(label)
		}
	}
	if shape == 0 && len(cells.Data) > 0 {
		return shapeText
	}
	return shape
}

func shapeOfValue(text []byte) Shape {
	if len(text) == 0 {
		return 0
	}
	if IsNumber(text) {
		return shapeNumber
	}
	if _, ok := ParseInstant(text, time.UTC); ok {
		return shapeInstant
	}
	if _, ok := ParseDate(text, time.UTC); ok {
		return shapeDate
	}
	if _, ok := ParseBoolean(text); ok {
		return shapeBoolean
	}
	if (bytes.HasPrefix(text, []byte("https://")) || bytes.HasPrefix(text, []byte("http://"))) && !bytes.ContainsAny(text, " \n") {
		return shapeLink
	}
	return shapeText
}

// Type returns the one type that all the values fit.
func (s Shape) Type() Type {
	switch s {
	case shapeNumber:
		return Number
	case shapeBoolean:
		return Boolean
	case shapeDate:
		return Date
	case shapeInstant, shapeInstant | shapeDate:
		return Instant
	case shapeLink:
		return Link
	default:
		return Text
	}
}

// The bytes that values of a shape are spelled with, in lower case.
var shapeBytes = map[Shape]string{
	shapeNumber:  "0123456789.+-e",
	shapeBoolean: "truefals",
	shapeDate:    "0123456789-",
	shapeInstant: "0123456789.,+-: tz",
}

// MayContain reports whether a value of this shape could contain some lower-case
// text. It lets a search for a word leave columns of numbers on disk.
func (s Shape) MayContain(text []byte) bool {
	for shape := shapeText; shape <= shapeLink; shape <<= 1 {
		alphabet, isLimited := shapeBytes[shape]
		if s&shape != 0 && (!isLimited || len(bytes.Trim(text, alphabet)) == 0) {
			return true
		}
	}
	return false
}
