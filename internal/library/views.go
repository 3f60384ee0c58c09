package library

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"satchel/internal/list"
	"satchel/internal/query"
)

// ViewDraft is what the person gives to save a view.
type ViewDraft struct {
	Name   string     `json:"name"`
	Spec   query.Spec `json:"spec"`
	Layout Layout     `json:"layout"`
}

// View is a named way of looking at a list.
type View struct {
	ID string `json:"id"`
	ViewDraft
	// FromSource marks a view that the source defines. It cannot be changed here.
	FromSource bool `json:"fromSource,omitempty"`
	// Skipped says why a source's view cannot be used.
	Skipped string `json:"skipped,omitempty"`
}

// FindView returns the usable view with this ID or name, in any case.
func (s Status) FindView(name string) (View, error) {
	var names []string
	for _, view := range s.Views {
		switch {
		case view.ID != name && !strings.EqualFold(view.Name, tidyName(name)):
			names = append(names, view.Name)
		case view.Skipped != "":
			return View{}, list.Problemf(list.Invalid, "The view “%s” was not imported. %s Filter the list yourself instead.", view.Name, view.Skipped)
		default:
			return view, nil
		}
	}
	return View{}, list.Problemf(list.NotFound, "“%s” has no view called “%s”. %s", s.Name, name, suggest(name, names, "Its views are", "Save one in the window first."))
}

// AddView saves a new view of a list.
func (l *Library) AddView(ctx context.Context, name string, draft ViewDraft) (View, error) {
	return l.saveView(ctx, name, View{ID: newID(), ViewDraft: draft}, true)
}

// ReplaceView renames or overwrites one of the person's views.
func (l *Library) ReplaceView(ctx context.Context, name, viewID string, draft ViewDraft) (View, error) {
	return l.saveView(ctx, name, View{ID: viewID, ViewDraft: draft}, false)
}

func (l *Library) saveView(ctx context.Context, name string, view View, isNew bool) (View, error) {
	if view.Name = tidyName(view.Name); view.Name == "" {
		return View{}, list.Problemf(list.Invalid, "A view needs a name. Give it one.")
	}
	if err := checkLength(view.Name); err != nil {
		return View{}, err
	}
	unusable := l.Select(ctx, name, view.Spec, func(context.Context, Selection) error { return nil })
	return view, l.amend(ctx, name, func(e *entry) (err error) {
		views, at := slices.Clone(e.Views), len(e.Views)
		if isNew {
			views = append(views, View{})
		} else if at, err = e.ownView(view.ID); err != nil {
			return err
		}
		// A view that has stopped working can still be renamed.
		if list.CauseOf(unusable) == list.Invalid && !reflect.DeepEqual(views[at].Spec, view.Spec) {
			return unusable
		}
		for _, other := range e.allViews() {
			if other.Skipped == "" && strings.EqualFold(other.Name, view.Name) && !strings.EqualFold(views[at].Name, view.Name) {
				return list.Problemf(list.Invalid, "There is already a view called “%s”. Choose another name.", other.Name)
			}
		}
		views[at] = view
		e.Views = views
		return nil
	})
}

// RemoveView deletes one of the person's views.
func (l *Library) RemoveView(ctx context.Context, name, viewID string) error {
	return l.amend(ctx, name, func(e *entry) error {
		at, err := e.ownView(viewID)
		if err == nil {
			e.Views = slices.Delete(slices.Clone(e.Views), at, at+1)
		}
		return err
	})
}

// allViews returns the person's views, then the source's. mu must be held.
func (e *entry) allViews() []View {
	return append(append([]View{}, e.Views...), e.imported.Views...)
}

// ownView returns where a view stands among the person's. mu must be held.
func (e *entry) ownView(id string) (int, error) {
	switch at := slices.IndexFunc(e.allViews(), func(view View) bool { return view.ID == id }); {
	case at < 0:
		return 0, list.Problemf(list.NotFound, "That view is no longer there. Save it as a new one.")
	case at >= len(e.Views):
		return 0, list.Problemf(list.Invalid, "That view belongs to the list's source, and cannot be changed here. Save it under a name of your own.")
	default:
		return at, nil
	}
}
