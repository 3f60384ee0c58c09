package library

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"sync"

	"satchel/internal/query"
	"satchel/internal/store"
)

const placesNote = "places"

// Place is how a list was left.
type Place struct {
	Spec       query.Spec `json:"spec"`
	Layout     Layout     `json:"layout"`
	ViewID     string     `json:"viewId,omitempty"`
	SelectedID string     `json:"selectedId,omitempty"`
	// TopID is the first row on screen, and TopLine stands in for it once it is gone.
	TopID      string `json:"topId,omitempty"`
	TopLine    int    `json:"topLine,omitempty"`
	RecordOpen bool   `json:"recordOpen,omitempty"`
	// FacetsOpen is left out until the person has chosen.
	FacetsOpen *bool `json:"facetsOpen,omitempty"`
}

type savedPlaces struct {
	LastOpened string           `json:"lastOpened,omitempty"`
	Lists      map[string]Place `json:"lists"`
}

// places change with every scroll and matter little, so they have a lock of their own.
// They quote cells and searches, so they are kept in the store, which may be encrypted.
type places struct {
	store *store.Store
	mu    sync.Mutex
	saved savedPlaces
	// unsaved holds the places in session-only lists.
	unsaved map[string]Place
}

// loadPlaces starts afresh if they are missing or damaged. It moves those in a file of their own into the store.
func loadPlaces(dir string, copies *store.Store) *places {
	p := &places{store: copies, unsaved: map[string]Place{}}
	path := filepath.Join(dir, placesFile)
	if text, err := os.ReadFile(path); err == nil {
		_ = copies.SaveNote(ownNotes, placesNote, json.RawMessage(text))
		_, _ = os.Remove(path), os.Remove(path+".new")
	}
	if _, err := copies.LoadNote(ownNotes, placesNote, &p.saved); err != nil {
		p.saved = savedPlaces{}
	}
	if p.saved.Lists == nil {
		p.saved.Lists = map[string]Place{}
	}
	return p
}

// update saves the places if change reports that it changed anything.
func (p *places) update(change func(*savedPlaces) bool) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !change(&p.saved) {
		return nil
	}
	return p.store.SaveNote(ownNotes, placesNote, p.saved)
}

func (p *places) lastOpened() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.saved.LastOpened
}

// open reports whether another list was open before.
func (p *places) open(id string) (isOther bool) {
	// A full disk must not keep a list from opening.
	_ = p.update(func(saved *savedPlaces) bool {
		isOther, saved.LastOpened = saved.LastOpened != id, id
		return isOther
	})
	return isOther
}

func (p *places) forget(id string) error {
	return p.update(func(saved *savedPlaces) bool {
		_, isKnown := saved.Lists[id]
		delete(saved.Lists, id)
		delete(p.unsaved, id)
		return isKnown
	})
}

// Place returns how a list was left: the zero value, if it never was.
func (l *Library) Place(ctx context.Context, name string) (place Place, err error) {
	err = l.withList(ctx, name, func(_ context.Context, e *entry) error {
		l.places.mu.Lock()
		defer l.places.mu.Unlock()
		if place = l.places.saved.Lists[e.id]; e.isInMemory() {
			place = l.places.unsaved[e.id]
		}
		return nil
	})
	return place, err
}

// SetPlace remembers how a list is left.
func (l *Library) SetPlace(ctx context.Context, name string, place Place) error {
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		return l.places.update(func(saved *savedPlaces) bool {
			if e.isInMemory() {
				l.places.unsaved[e.id] = place
				return false
			}
			before := saved.Lists[e.id]
			saved.Lists[e.id] = place
			return !reflect.DeepEqual(before, place)
		})
	})
}
