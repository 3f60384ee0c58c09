package library

const savedViewsNote = "views"

// placeViews keeps saved views in the store or in the settings file. Their filters
// quote cells, so they must not stay readable beside an encrypted store.
func (l *Library) placeViews(inStore bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.viewsInStore == inStore {
		return nil
	}
	l.viewsInStore = inStore
	if err := l.saveSettings(l.entries); err != nil {
		l.viewsInStore = !inStore
		return err
	}
	if inStore {
		return nil
	}
	return l.store.SaveNote(ownNotes, savedViewsNote, nil)
}

// stowViews moves the views out of settings that are about to be written.
func (l *Library) stowViews(saved *savedLibrary) error {
	views := map[string][]View{}
	for i := range saved.Lists {
		views[saved.Lists[i].ID], saved.Lists[i].Views = saved.Lists[i].Views, nil
	}
	return l.store.SaveNote(ownNotes, savedViewsNote, views)
}

func (l *Library) fetchViews(saved *savedLibrary) error {
	var views map[string][]View
	_, err := l.store.LoadNote(ownNotes, savedViewsNote, &views)
	for i := range saved.Lists {
		saved.Lists[i].Views = views[saved.Lists[i].ID]
	}
	return err
}
