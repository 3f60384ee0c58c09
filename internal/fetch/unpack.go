package fetch

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"satchel/internal/list"
)

// A .gz file may be packed once more for the wire.
const gzipLayers = 2

var errPacking = errors.New("damaged gzip data")

// ErrUnpacksTooFar is the error of compressed data that outgrows UnpackLimit.
var ErrUnpacksTooFar = errors.New("the data unpacks to too much")

// UnpackLimit is the most that so many compressed bytes may unpack to.
func UnpackLimit(packed int64) int64 {
	return min(max(packed*list.MaxUnpackRatio, list.UnpackAllowance), list.MaxUnpackedBytes)
}

// UnpackProblem words ErrUnpacksTooFar for a host or a file.
func UnpackProblem(name string) error {
	return list.Problemf(list.Unreadable,
		"The compressed data from %s unpacks to more than %d times its size or %d GB, which no real list does. Ask its owner for an uncompressed copy.",
		name, list.MaxUnpackRatio, list.MaxUnpackedBytes>>30)
}

// Unpack undoes gzip. It goes by the bytes, not a header or a name.
func Unpack(raw io.Reader) (*bufio.Reader, error) {
	packed := &countingReader{Reader: raw}
	body := bufio.NewReader(packed)
	for range gzipLayers {
		if magic, _ := body.Peek(2); !bytes.Equal(magic, []byte{0x1f, 0x8b}) {
			break
		}
		unpacked, err := gzip.NewReader(body)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", errPacking, err)
		}
		body = bufio.NewReader(&gzipBody{packed: packed, unpacked: countingReader{Reader: unpacked}})
	}
	return body, nil
}

type countingReader struct {
	io.Reader
	count int64
}

func (c *countingReader) Read(into []byte) (int, error) {
	n, err := c.Reader.Read(into)
	c.count += int64(n)
	return n, err
}

type gzipBody struct {
	packed   *countingReader
	unpacked countingReader
}

func (g *gzipBody) Read(into []byte) (int, error) {
	n, err := g.unpacked.Read(into)
	switch {
	case g.unpacked.count > UnpackLimit(g.packed.count):
		return 0, ErrUnpacksTooFar
	case err == nil || errors.Is(err, io.EOF):
		return n, err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return n, errCut
	default:
		return n, fmt.Errorf("%w: %w", errPacking, err)
	}
}
