package library

import (
	"encoding/json"
	"slices"
	"strings"

	"satchel/internal/list"
)

// Setup is a set-up file, ready to be saved.
type Setup struct {
	Text  string `json:"text"`
	Lists int    `json:"lists"`
	Views int    `json:"views"`
}

// ExportSetup writes down the named lists, or with no names all but the demo: their
// definitions, views and ways of signing in, but no rows, secrets or user names.
func (l *Library) ExportSetup(names []string) (setup Setup, err error) {
	var chosen []*entry
	for _, name := range names {
		e, err := l.find(name)
		if err != nil {
			return setup, err
		}
		if e.Demo != nil {
			return setup, list.Problemf(list.Invalid, "The demo cannot be shared, since every Satchel has its own. Leave it out.")
		}
		chosen = append(chosen, e)
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	file := setupFile{Satchel: setupMark, Format: setupFormat}
	var origins []string
	for _, e := range l.entries {
		if e.Demo != nil || len(chosen) > 0 && !slices.Contains(chosen, e) {
			continue
		}
		shared := sharedList{Definition: e.Definition, upkeep: e.upkeep, overruled: e.overruled, Types: e.Types}
		// The settings file may have been edited by hand.
		shared.URL, shared.VersionURL = WithoutSecret(e.URL), WithoutSecret(e.VersionURL)
		for _, view := range e.Views {
			shared.Views = append(shared.Views, view.ViewDraft)
		}
		file.Lists, origins = append(file.Lists, shared), append(origins, shared.origins()...)
		setup.Views += len(shared.Views)
	}
	if setup.Lists = len(file.Lists); setup.Lists == 0 {
		return setup, list.Problemf(list.NotFound, "There are no lists to share. Add one first.")
	}
	for _, a := range l.accounts {
		if method := a.Account; slices.Contains(origins, a.Origin) {
			method.User = ""
			file.Accounts = append(file.Accounts, method)
		}
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err = encoder.Encode(file)
	setup.Text = text.String()
	return setup, err
}
