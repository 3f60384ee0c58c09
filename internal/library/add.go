package library

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
)

// NewList is what the person gives to add a list. All but the address is guessed when left out.
type NewList struct {
	URL      string   `json:"url"`
	Name     string   `json:"name,omitempty"`
	Key      []string `json:"key,omitempty"`
	RowsPath string   `json:"rowsPath,omitempty"`
}

// Add recognises a source, saves it and starts the first copy. Nothing is saved
// unless the address gives a list. An address that is already there gives that
// list, refreshing, unless another name, key or path to the rows is asked for.
func (l *Library) Add(ctx context.Context, wanted NewList) (Status, error) {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return Status{}, err
	}
	defer done()
	wanted.Name = tidyName(wanted.Name)

	// Looking first spares the source a request, and works with no network.
	l.mu.Lock()
	e, err := l.twinOrVacancy(wanted, strings.TrimSpace(wanted.URL))
	l.mu.Unlock()
	if e == nil && err == nil {
		e, err = l.recogniseAndSave(ctx, wanted)
	}
	if err != nil {
		return Status{}, err
	}
	return l.refresh(ctx, e, RefreshOptions{})
}

func (l *Library) recogniseAndSave(ctx context.Context, wanted NewList) (*entry, error) {
	pasted := list.Definition{URL: wanted.URL, Key: wanted.Key}
	if wanted.RowsPath != "" {
		pasted.Options = map[string]string{source.OptionRows: wanted.RowsPath}
	}
	recognition, err := protocols.Recognise(ctx, l.pool, pasted)
	if err != nil {
		return nil, err
	}
	definition := recognition.Definition

	l.mu.Lock()
	defer l.mu.Unlock()
	if twin, err := l.twinOrVacancy(wanted, definition.URL); twin != nil || err != nil {
		return twin, err
	}
	if wanted.Name != "" {
		definition.Name = wanted.Name
	}
	return l.insert(savedList{Definition: definition})
}

// twinOrVacancy returns the list that already is what is wanted. If there is
// none, it returns nil, and an error if the wanted name is not free. mu must be held.
func (l *Library) twinOrVacancy(wanted NewList, address string) (*entry, error) {
	for _, e := range l.entries {
		if e.URL == address &&
			(wanted.Name == "" || strings.EqualFold(wanted.Name, e.Name)) &&
			(len(wanted.Key) == 0 || slices.Equal(wanted.Key, e.Key)) &&
			(wanted.RowsPath == "" || wanted.RowsPath == e.Options[source.OptionRows]) {
			return e, nil
		}
	}
	return nil, l.checkName(wanted.Name)
}

// insert saves a new list under an ID and a name of its own. mu must be held.
func (l *Library) insert(saved savedList) (*entry, error) {
	saved.ID = strings.ToLower(rand.Text()[:12])
	saved.Name = l.freeName(saved.Name)
	e := &entry{savedList: saved}
	if err := l.commit(append(slices.Clone(l.entries), e)); err != nil {
		return nil, err
	}
	return e, nil
}
