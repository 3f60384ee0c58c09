package auth

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"unicode/utf8"
)

const (
	// placeholder stands for a key in what a server sent. No format needs to escape it.
	placeholder = "HIDDEN-BY-SATCHEL"
	// shortestUnique is the length from which a key cannot be someone's data by chance.
	shortestUnique = 12
	// longestEscape is the most that one byte of a key grows to.
	longestEscape = 12
)

var plainRun = regexp.MustCompile(`[a-zA-Z0-9]+`)

// mask replaces a key with the placeholder, however an address, JSON or XML spells it.
type mask struct {
	// pattern's first group is the key. It is nil if there is nothing to look for.
	pattern *regexp.Regexp
	// clue is in every spelling, and far quicker to look for.
	clue []byte
	// reach is more than the longest match.
	reach int
}

// newMask hides a short key only where it is the value of its query parameter.
func newMask(param, key string) *mask {
	m := &mask{reach: longestEscape * (len(param) + len(key) + 3)}
	for _, run := range plainRun.FindAllString(key, -1) {
		if len(run) > len(m.clue) {
			m.clue = []byte(run)
		}
	}
	switch {
	case len(key) >= shortestUnique:
		m.pattern = regexp.MustCompile("(" + spellings(key) + ")")
	case param != "":
		m.pattern = regexp.MustCompile("(?:" + spellings("?") + "|" + spellings("&") + ")" + spellings(param+"=") + "(" + spellings(key) + `)(?:[^\w.~%+-]|$)`)
	}
	return m
}

func spellings(text string) string {
	var pattern strings.Builder
	for _, r := range text {
		if r < utf8.RuneSelf && plainRun.MatchString(string(r)) {
			pattern.WriteRune(r)
			continue
		}
		var percent strings.Builder
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&percent, "%%(?:25)?%02x", b)
		}
		named := map[rune]string{'&': "&amp;|", '<': "&lt;|", '>': "&gt;|", '"': "&quot;|", '\'': "&apos;|", ' ': `\+|`}[r]
		fmt.Fprintf(&pattern, `(?:%s(?i:%s|\\u%04x|&#x0*%x;)|&#%d;|\\?%s)`, named, &percent, r, r, r, regexp.QuoteMeta(string(r)))
	}
	return pattern.String()
}

// hide appends text up to about limit, with every match that starts before it replaced, and says how far it got.
func (m *mask) hide(into, text []byte, limit int) (hidden []byte, used int) {
	if m.pattern != nil && bytes.Contains(text, m.clue) {
		for _, match := range m.pattern.FindAllSubmatchIndex(text, -1) {
			if match[0] >= limit {
				break
			}
			into, used = append(append(into, text[used:match[2]]...), placeholder...), match[3]
		}
	}
	end := max(used, limit)
	return append(into, text[used:end]...), end
}

func (m *mask) header(header http.Header) {
	for _, values := range header {
		for i, value := range values {
			hidden, _ := m.hide(nil, []byte(value), len(value))
			values[i] = string(hidden)
		}
	}
}

func (m *mask) reader(body io.Reader) io.Reader { return &maskedReader{mask: m, body: body} }

type maskedReader struct {
	mask *mask
	body io.Reader
	// held may end in the start of a key, so it waits for what follows.
	held, ready, spare []byte
	err                error
}

func (r *maskedReader) Read(into []byte) (int, error) {
	for len(r.ready) == 0 && len(into) > 0 {
		if r.err != nil {
			return 0, r.err
		}
		var n int
		n, r.err = r.body.Read(into)
		r.held = append(r.held, into[:n]...)
		limit := max(len(r.held)-r.mask.reach, 0)
		if errors.Is(r.err, io.EOF) {
			limit = len(r.held)
		}
		r.spare, n = r.mask.hide(r.spare[:0], r.held, limit)
		r.ready, r.held = r.spare, append(r.held[:0], r.held[n:]...)
	}
	n := copy(into, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}
