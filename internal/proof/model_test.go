package proof

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"testing"

	"satchel/internal/store"
	st "satchel/internal/store/storetest"
)

var seed = flag.Uint64("seed", 1, "the seed of the edits, faults and kills")

var must = st.Must

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(*seed, 0)) }

// sized returns the value of a flag, or else the usual one, or with -short a third of that.
func sized(given, usual int) int {
	if given > 0 {
		return given
	}
	if testing.Short() {
		return usual / 3
	}
	return usual
}

type row struct {
	ID   int
	Text string
}

// model is a list in ID order, with the changes that made each version.
type model struct {
	mu     sync.Mutex
	random *rand.Rand
	rows   []row
	lastID int
	// log holds the added and changed rows, and the removed ones with no text.
	log []row
}

func newModel(rows int) *model {
	m := &model{random: newRandom()}
	m.add(rows)
	return m
}

func (m *model) newRow(id int) row {
	made := row{id, fmt.Sprintf("part %016x", m.random.Uint64())}
	m.log = append(m.log, made)
	return made
}

func (m *model) add(count int) {
	for range count {
		m.lastID++
		m.rows = append(m.rows, m.newRow(m.lastID))
	}
}

// edit changes some rows, removes some and adds as many.
func (m *model) edit(changed, replaced int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.rows = slices.Clone(m.rows)
	for _, at := range m.random.Perm(len(m.rows))[:changed] {
		m.rows[at] = m.newRow(m.rows[at].ID)
	}
	for range replaced {
		at := m.random.IntN(len(m.rows))
		m.log = append(m.log, row{ID: m.rows[at].ID})
		m.rows = slices.Delete(m.rows, at, at+1)
	}
	m.add(replaced)
}

func (m *model) state() (rows, log []row) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.rows, m.log
}

func (m *model) now() []row {
	rows, _ := m.state()
	return rows
}

// held is what a store has of a list.
type held struct {
	store.Meta
	rows []row
}

func read(t *testing.T, copies *store.Store, id string) held {
	t.Helper()
	version, err := copies.Snapshot(id)
	must(t, err)
	defer version.Release()
	found := held{Meta: version.Meta()}
	for _, cells := range st.Rows(t, version) {
		number, _ := strconv.Atoi(cells["ID"]) // anything else gives 0, which is no row's ID
		found.rows = append(found.rows, row{number, cells["Text"]})
	}
	return found
}

func (h held) is(rows []row) bool { return h.Complete && slices.Equal(h.rows, rows) }

func (h held) isStartOf(rows []row) bool {
	return !h.Complete && slices.Equal(h.rows, rows[:min(len(rows), len(h.rows))])
}

// mayFollow is the promise for a refresh that did not end well.
func (h held) mayFollow(before held, source []row) bool {
	if before.Complete {
		return h.is(before.rows) || h.is(source)
	}
	return h.is(source) || h.isStartOf(source) && len(h.rows) >= len(before.rows)
}

func (h held) String() string { return fmt.Sprintf("%d rows (complete: %t)", len(h.rows), h.Complete) }
