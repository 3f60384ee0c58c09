package library

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"sync"

	"satchel/internal/list"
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
// They quote cells and searches, so they are kept in the store while that is encrypted.
// Otherwise they have a file, which unlike the store keeps no trace of what is forgotten.
type places struct {
	path    string
	store   *store.Store
	mu      sync.Mutex
	inStore bool
	saved   savedPlaces
	// unsaved holds the places in session-only lists.
	unsaved map[string]Place
}

// loadPlaces starts afresh if they are missing or damaged.
func loadPlaces(dir string, copies *store.Store) *places {
	p := &places{path: filepath.Join(dir, placesFile), store: copies, unsaved: map[string]Place{}}
	text, err := os.ReadFile(p.path)
	if err == nil {
		err = json.Unmarshal(text, &p.saved)
	} else {
		p.inStore, err = copies.LoadNote(ownNotes, placesNote, &p.saved)
	}
	if err != nil {
		p.saved = savedPlaces{}
	}
	if p.saved.Lists == nil {
		p.saved.Lists = map[string]Place{}
	}
	_ = p.follow() // This ends an interrupted change, or else the next start does.
	return p
}

// follow moves the places to where they belong, now that the store is encrypted or is not.
func (p *places) follow() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.inStore == p.store.IsEncrypted() {
		return nil
	}
	p.inStore = !p.inStore
	err := p.write()
	if p.inStore {
		return errors.Join(err, os.RemoveAll(p.path), os.RemoveAll(p.path+".new"))
	}
	return errors.Join(err, p.store.SaveNote(ownNotes, placesNote, nil))
}

// update saves the places if change reports that it changed anything.
func (p *places) update(change func(*savedPlaces) bool) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !change(&p.saved) {
		return nil
	}
	return p.write()
}

func (p *places) write() error {
	if p.inStore {
		return p.store.SaveNote(ownNotes, placesNote, p.saved)
	}
	text, err := json.Marshal(p.saved)
	if err == nil {
		err = replaceFile(p.path, text)
	}
	if err != nil {
		return list.Problemf(list.Storage, "Your place in the list could not be saved (%v). Check that the disk has room.", err).Because(err)
	}
	return nil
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
