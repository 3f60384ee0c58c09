// Package librarytest gives tests of the library, the API and the commands a paged JSON list that can be made to fail.
package librarytest

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// PageSize is the number of rows on each of a Source's pages.
const PageSize = 100

// Fault is a way in which a Source misbehaves.
type Fault string

// The faults. Stall holds a request until the fault is lifted or the client leaves.
const (
	None    Fault = "none"
	HangUp  Fault = "hang-up"
	Missing Fault = "missing"
	WebPage Fault = "web-page"
	Broken  Fault = "broken"
	Cut     Fault = "cut"
	Stall   Fault = "stall"
)

// Source serves rows on loopback, paged by a Link header, at every path.
type Source struct {
	*httptest.Server

	mu        sync.Mutex
	rows      []string
	fault     Fault
	faultFrom int
	lifted    chan struct{}
	asked     []int
}

// NewSource serves count numbered rows. The caller closes it.
func NewSource(count int) *Source {
	s := &Source{lifted: make(chan struct{})}
	s.SetRows(Rows(count))
	s.Server = httptest.NewServer(http.HandlerFunc(s.serve))
	return s
}

// Rows returns JSON objects with the ids 1 to count.
func Rows(count int) []string {
	rows := make([]string, count)
	for i := range rows {
		rows[i] = fmt.Sprintf(`{"id":%d,"name":"item %d"}`, i+1, i+1)
	}
	return rows
}

// SetRows replaces the list with these JSON objects.
func (s *Source) SetRows(rows []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rows = rows
}

// Fail sets the fault of every page from this one on, counted from 1, and releases stalled requests.
func (s *Source) Fail(fault Fault, fromPage int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault, s.faultFrom = fault, fromPage
	close(s.lifted)
	s.lifted = make(chan struct{})
}

// Asked returns the pages that have been asked for, in order.
func (s *Source) Asked() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.asked)
}

func (s *Source) serve(w http.ResponseWriter, r *http.Request) {
	page, _ := strconv.Atoi(r.URL.Query().Get("part"))
	page = max(page, 1)
	s.mu.Lock()
	s.asked = append(s.asked, page)
	rows, fault, lifted := s.rows, s.fault, s.lifted
	if page < s.faultFrom {
		fault = None
	}
	s.mu.Unlock()

	body := "[" + strings.Join(rows[min((page-1)*PageSize, len(rows)):min(page*PageSize, len(rows))], ",") + "]"
	w.Header().Set("Content-Type", "application/json")
	if page*PageSize < len(rows) {
		w.Header().Set("Link", fmt.Sprintf(`<?part=%d>; rel="next"`, page+1))
	}
	switch fault {
	case HangUp:
		panic(http.ErrAbortHandler)
	case Missing:
		http.NotFound(w, r)
		return
	case WebPage:
		w.Header().Set("Content-Type", "text/html")
		body = "<!doctype html><html><title>Welcome</title><body>Welcome</body></html>"
	case Broken:
		body = `[{"id":1,"name":oops}]`
	case Cut:
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
		body = body[:len(body)/2]
	case Stall:
		select {
		case <-lifted:
		case <-r.Context().Done():
		}
	}
	_, _ = io.WriteString(w, body)
}
