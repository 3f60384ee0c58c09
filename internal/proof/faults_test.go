package proof

import (
	"flag"
	"io"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"testing"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
	"satchel/internal/source/sourcetest"
	"satchel/internal/store"
	st "satchel/internal/store/storetest"
)

var faultRounds = flag.Int("faults", 0, "the versions of each list in TestFaultyServers")

var faults = []string{"reset", "cut", "cut in chunks", "shortened", "stall", "stall midway", "429", "500", "502", "503", "web page", "error in a 200"}

// saboteur stands in front of a server and spoils some of its answers.
type saboteur struct {
	kind
	server http.Handler

	mu     sync.Mutex
	random *rand.Rand
	// rate is the chance that a fault begins. It then lasts for some requests, at times more than are retried.
	rate    float64
	fault   string
	lasting int
	dealt   map[string]int
}

func (s *saboteur) setRate(rate float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rate, s.lasting = rate, 0
}

func (s *saboteur) draw() (fault string, share float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lasting == 0 && s.random.Float64() < s.rate {
		s.fault, s.lasting = faults[s.random.IntN(len(faults))], []int{1, 1, 3, 10}[s.random.IntN(4)]
	}
	// Nothing tells a CSV file that was shortened before it was sent from a shorter one.
	if s.lasting == 0 || s.fault == "shortened" && s.name == "CSV" {
		s.lasting = 0
		return "", 0
	}
	s.lasting--
	s.dealt[s.fault]++
	return s.fault, s.random.Float64()
}

func (s *saboteur) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	fault, share := s.draw()
	if fault == "" {
		s.server.ServeHTTP(w, r)
		return
	}
	good := httptest.NewRecorder()
	s.server.ServeHTTP(good, r)
	control := http.NewResponseController(w)
	sendPart := func() {
		maps.Copy(w.Header(), good.Header())
		w.WriteHeader(good.Code)
		_, _ = w.Write(good.Body.Bytes()[:int(share*float64(good.Body.Len()))])
		_ = control.Flush()
	}
	switch fault {
	case "reset":
		if connection, _, err := control.Hijack(); err == nil {
			_ = connection.(*net.TCPConn).SetLinger(0)
			_ = connection.Close()
		}
	case "cut":
		w.Header().Set("Content-Length", strconv.Itoa(good.Body.Len()))
		sendPart()
	case "cut in chunks":
		sendPart()
		panic(http.ErrAbortHandler)
	case "shortened":
		sendPart()
	case "stall midway":
		sendPart()
		fallthrough
	case "stall":
		_, _ = io.Copy(io.Discard, r.Body) // or the server would not see the client leave
		<-r.Context().Done()
		panic(http.ErrAbortHandler)
	case "web page":
		w.Header().Set("Content-Type", "text/html")
		_, _ = io.WriteString(w, "<!doctype html><html><title>Maintenance</title><body>Back soon, with 1, 2 or 3 changes.</body></html>")
	case "error in a 200":
		w.Header().Set("Content-Type", good.Header().Get("Content-Type"))
		_, _ = io.WriteString(w, s.excuse)
	default:
		status, _ := strconv.Atoi(fault)
		w.WriteHeader(status)
	}
}

// mirror is a list behind a saboteur, and its copy in a real store.
type mirror struct {
	*saboteur
	t          *testing.T
	source     *model
	copies     *store.Store
	definition list.Definition
}

func eachKind(t *testing.T, test func(*testing.T, *mirror)) {
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			t.Parallel()
			const pageRows = 10
			m := &mirror{t: t, source: newModel(45), copies: st.Open(t)}
			m.saboteur = &saboteur{kind: k, server: k.serve(m.source, pageRows), random: newRandom(), dealt: map[string]int{}}
			pasted := list.Definition{URL: sourcetest.Serve(t, m.saboteur) + k.path, Key: []string{"ID"}}
			if k.protocol == "sharepoint" {
				pasted.Options = map[string]string{source.OptionPageSize: strconv.Itoa(pageRows)}
			}
			found, err := protocols.Recognise(t.Context(), sourcetest.NewPool(), pasted)
			must(t, err)
			if m.definition = found.Definition; m.definition.Kind != k.protocol {
				t.Fatalf("it was recognised as %s", m.definition.Kind)
			}
			m.definition.ID = "parts"
			test(t, m)
		})
	}
}

// refresh holds one refresh to the promises, and returns its error.
func (m *mirror) refresh(pool *fetch.Pool, full bool) error {
	m.t.Helper()
	from, err := protocols.Open(pool, m.definition)
	must(m.t, err)
	before, rows := read(m.t, m.copies, m.definition.ID), m.source.now()
	_, err = refresh.Run(m.t.Context(), refresh.Job{Store: m.copies, Definition: m.definition, Source: from, Full: full})
	if after := read(m.t, m.copies, m.definition.ID); !after.mayFollow(before, rows) || err == nil && !after.is(rows) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.t.Fatalf("a refresh that gave %v turned %v into %v; the last fault was %q", err, before, after, m.fault)
	}
	return err
}

func TestFaultyServers(t *testing.T) {
	eachKind(t, func(t *testing.T, m *mirror) {
		hasty := fetch.NewPool(fetch.Options{Backoff: 20 * time.Microsecond, Stall: 100 * time.Millisecond})
		tried, failed := 0, 0
		for round := range sized(*faultRounds, 30) {
			if m.source.edit(12, 3); round%5 == 0 {
				must(t, m.copies.Drop(m.definition.ID))
			}
			m.setRate([]float64{0.1, 0.3, 0.6}[round%3])
			for try := range 3 {
				tried++
				err := m.refresh(hasty, round%4 == 3 && try == 0)
				if err == nil {
					break
				}
				if failed++; list.CauseOf(err) == list.Internal {
					t.Errorf("a server's fault is reported as Satchel's own: %v", err)
				}
			}
			m.setRate(0)
			must(t, m.refresh(sourcetest.NewPool(), false))
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		total := 0
		for _, count := range m.dealt {
			total += count
		}
		t.Logf("%d spoiled answers of %d kinds; %d of %d refreshes failed", total, len(m.dealt), failed, tried)
		if total == 0 {
			t.Error("no answer was spoiled, so nothing was shown")
		}
	})
}
