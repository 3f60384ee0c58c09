package simulator

import (
	"slices"
	"strings"
)

const (
	listTemplate    = 100
	libraryTemplate = 101
	peopleTemplate  = 112
)

// Web is a site or a subsite.
type Web struct {
	farm            *Farm
	id, path, title string
	lists           []*List
}

// AddWeb adds a site at a path such as "/sites/ops". One beneath another's path is its subsite.
// The path "" or "/" renames the root web.
func (f *Farm) AddWeb(path, title string) *Web {
	defer f.edit()()
	path = strings.TrimSuffix(path, "/")
	w := f.webAt(path)
	if w == nil {
		w = &Web{farm: f, id: f.newGUID(), path: path}
		f.webs = append(f.webs, w)
	}
	w.title = title
	return w
}

// Path is the web's server-relative address, not escaped.
func (w *Web) Path() string { return w.path }

// AddList adds a custom list at Lists/<title>, with the system fields (ID, Title, Created and so on) and the given ones.
func (w *Web) AddList(title string, fields ...Field) *List {
	return w.addList(title, "Lists/"+title, listTemplate, fields)
}

// AddLibrary adds a document library at <title>.
func (w *Web) AddLibrary(title string, fields ...Field) *List {
	return w.addList(title, title, libraryTemplate, fields)
}

func (w *Web) addList(title, folder string, template int, fields []Field) *List {
	f := w.farm
	defer f.edit()()
	l := &List{farm: f, web: w, id: f.newGUID(), title: title, root: w.path + "/" + folder, template: template, created: f.now()}
	l.serial, l.modified = f.guids, l.created
	for _, field := range append(l.systemFields(), fields...) {
		l.addField(field)
	}
	view := View{Title: "All Items", Page: "AllItems.aspx", Fields: []string{"LinkTitle"}}
	if l.isLibrary() {
		view.Title, view.Fields = "All Documents", []string{"DocIcon", "LinkFilename", "Modified", "Editor"}
	}
	for _, field := range fields {
		view.Fields = append(view.Fields, field.Name)
	}
	l.addView(view)
	w.lists = append(w.lists, l)
	return l
}

func (f *Farm) webAt(path string) *Web {
	return find(f.webs, func(w *Web) bool { return strings.EqualFold(w.path, path) })
}

// webOf returns the deepest web that holds path.
func (f *Farm) webOf(path string) *Web {
	deepest := f.webs[0]
	for _, w := range f.webs {
		if within(path, w.path) && len(w.path) > len(deepest.path) {
			deepest = w
		}
	}
	return deepest
}

func (w *Web) subwebs() []*Web {
	return slices.DeleteFunc(slices.Clone(w.farm.webs), func(sub *Web) bool {
		parent := sub.path[:max(0, strings.LastIndex(sub.path, "/"))]
		return sub == w || !strings.EqualFold(parent, w.path)
	})
}

func (w *Web) visibleLists() []*List {
	return slices.DeleteFunc(slices.Clone(w.lists), func(l *List) bool { return l.denied })
}

func (w *Web) listByID(id string) *List {
	return find(w.lists, func(l *List) bool { return strings.EqualFold(l.id, strings.Trim(id, "{}")) })
}

func (w *Web) listByTitle(title string) *List {
	return find(w.lists, func(l *List) bool { return strings.EqualFold(l.title, title) })
}

func (w *Web) listHolding(path string) *List {
	return find(w.lists, func(l *List) bool { return within(path, l.root) })
}

func within(path, folder string) bool {
	return strings.HasPrefix(strings.ToLower(path)+"/", strings.ToLower(folder)+"/")
}

func find[T any](all []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(all, match); i >= 0 {
		return all[i]
	}
	return nil
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
