package simulator

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"strings"
)

const batchCap = 100

func (c *call) batch() *failure {
	parts, err := c.batchParts(c.Header.Get("Content-Type"), bytes.NewReader(c.input))
	if err != nil || len(parts) == 0 || len(parts) > batchCap {
		return invalid("The batch must hold 1 to %d well-formed requests (%v).", batchCap, err)
	}
	boundary := "batchresponse_" + c.web.id
	c.contentType = "multipart/mixed; boundary=" + boundary
	for _, part := range parts {
		part.route()
		if part.web != nil && part.web != c.web {
			part.page(400, "A batch serves one site")
		}
		c.out = fmt.Appendf(c.out, "--%s\r\nContent-Type: application/http\r\nContent-Transfer-Encoding: binary\r\n\r\n"+
			"HTTP/1.1 %d %s\r\nCONTENT-TYPE: %s\r\n\r\n%s\r\n", boundary, part.status, http.StatusText(part.status), part.contentType, part.out)
	}
	c.out = fmt.Appendf(c.out, "--%s--\r\n", boundary)
	return nil
}

// batchParts reads the requests of a batch, those inside change sets too.
func (c *call) batchParts(contentType string, body io.Reader) ([]*call, error) {
	kind, params, _ := mime.ParseMediaType(contentType)
	if kind == "application/http" {
		part, err := c.batchPart(body)
		return []*call{part}, err
	}
	if kind != "multipart/mixed" {
		return nil, fmt.Errorf("a part of type %q", kind)
	}
	var calls []*call
	for parts := multipart.NewReader(body, params["boundary"]); ; {
		part, err := parts.NextRawPart()
		if err != nil {
			return calls, choose(errors.Is(err, io.EOF), nil, err)
		}
		inner, err := c.batchParts(part.Header.Get("Content-Type"), part)
		if err != nil {
			return nil, err
		}
		calls = append(calls, inner...)
	}
}

func (c *call) batchPart(body io.Reader) (*call, error) {
	// The line break before a boundary belongs to the boundary, and may be the one that ends the headers.
	reader := textproto.NewReader(bufio.NewReader(io.MultiReader(body, strings.NewReader("\r\n"))))
	line, _ := reader.ReadLine()
	method, address, _ := strings.Cut(strings.TrimSuffix(line, " HTTP/1.1"), " ")
	header, badHeader := reader.ReadMIMEHeader()
	input, badBody := io.ReadAll(reader.R)
	request, badLine := http.NewRequestWithContext(c.Context(), method, address, nil)
	if err := errors.Join(badHeader, badBody, badLine); err != nil {
		return nil, err
	}
	request.Header = http.Header(header)
	return &call{Request: request, farm: c.farm, origin: c.origin, input: input, batched: true}, nil
}
