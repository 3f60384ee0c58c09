package sourcetest

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"testing"

	"satchel/internal/list"
	"satchel/internal/source"
)

// fault spoils an answer.
type fault func(w http.ResponseWriter, good *httptest.ResponseRecorder)

// rig is a subject's source and server, with a place between them where faults can be put.
type rig struct {
	source.Source
	subject Subject
	data    *Data
	// requestsInRead is how many requests a whole read makes, once that is known.
	requestsInRead int

	mu       sync.Mutex
	requests int
	faultFor func(request int) fault
}

func newRig(t *testing.T, subject Subject, rows []Row) *rig {
	t.Helper()
	r := &rig{subject: subject, data: &Data{versions: [][]Row{rows}}}
	r.Source = r.openAnother(t)
	return r
}

// openAnother serves the same data from a new origin, and recognises it there.
func (r *rig) openAnother(t *testing.T) source.Source {
	t.Helper()
	handler := r.subject.Serve(r.data)
	address := Serve(t, http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		safe := request.Method == http.MethodGet || request.Method == http.MethodHead
		if !safe && (r.subject.IsRead == nil || !r.subject.IsRead(request)) {
			t.Errorf("%s %s is not a read", request.Method, request.URL)
		}
		if spoil := r.nextFault(); spoil != nil {
			good := httptest.NewRecorder()
			handler.ServeHTTP(good, request)
			spoil(w, good)
			return
		}
		handler.ServeHTTP(w, request)
	})) + r.subject.Path

	pool := NewPool()
	client, err := pool.Client(address)
	must(t, err)
	found, err := r.subject.Protocol.Recognise(t.Context(), &source.Probe{Client: client}, list.Definition{URL: address, Key: []string{"ID"}, Options: r.subject.Options})
	must(t, err)
	client, err = pool.Client(found.Definition.URL)
	must(t, err)
	opened, err := r.subject.Protocol.Open(found.Definition, client)
	must(t, err)
	return opened
}

func (r *rig) nextFault() fault {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.requests++
	if r.faultFor == nil {
		return nil
	}
	return r.faultFor(r.requests - 1)
}

// inject sets the faults and counts requests from 0 again. It returns the count so far.
func (r *rig) inject(faultFor func(request int) fault) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	requests := r.requests
	r.requests, r.faultFor = 0, faultFor
	return requests
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func cutShort(w http.ResponseWriter, good *httptest.ResponseRecorder) {
	maps.Copy(w.Header(), good.Header())
	w.Header().Set("Content-Length", strconv.Itoa(good.Body.Len()))
	_, _ = w.Write(good.Body.Bytes()[:good.Body.Len()/2])
}

func hangUp(http.ResponseWriter, *httptest.ResponseRecorder) { panic(http.ErrAbortHandler) }

func answer(status int, body string) fault {
	return func(w http.ResponseWriter, _ *httptest.ResponseRecorder) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}
}
