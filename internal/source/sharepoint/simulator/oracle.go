package simulator

import (
	"fmt"
	"strconv"
	"time"
)

// Cell is what a person expects to find in one cell. An empty cell is the zero Cell.
type Cell struct {
	// Value is what the test stored, with numbers as float64 and times in UTC.
	Value any
	// Labels has one text for each value: numbers in their shortest form (50% is "0.5"), "true" or "false",
	// "2026-03-09" in the site's zone for a date, RFC 3339 in UTC for a time, names for people, lookups,
	// terms, places and files, a link's description, "48.2, 16.4" for a point. Rich text stays HTML.
	Labels []string
	// Details has, beside each label, a person's mail, a lookup's item ID, or the address of a link, image or attachment.
	Details []string
}

// IDs returns the items that a reader can see, folders included, in order.
func (l *List) IDs() []int {
	defer l.farm.read()()
	var ids []int
	for _, it := range l.items {
		if it.visible() {
			ids = append(ids, it.id)
		}
	}
	return ids
}

// Expected returns an item's cells by internal name, system fields included, or nil if a reader cannot see it.
func (l *List) Expected(id int) map[string]Cell {
	defer l.farm.read()()
	it := l.item(id)
	if !it.visible() {
		return nil
	}
	row := make(map[string]Cell, len(l.fields))
	for _, f := range l.fields {
		row[f.Name] = l.cell(f, it)
	}
	return row
}

func (l *List) cell(f *Field, it *item) Cell {
	c := Cell{Value: f.value(it)}
	add := func(label, detail string) { c.Labels, c.Details = append(c.Labels, label), append(c.Details, detail) }
	if f.Target != nil {
		for _, target := range f.targets(nil, it) {
			add(f.label(target), f.Target.text(choose(f.isPerson(), "EMail", "ID"), target))
		}
		return choose(c.Labels == nil, Cell{}, c)
	}
	if f.Type == "Attachments" {
		for _, a := range it.attachments {
			add(a.name, l.attachmentPath(it, a.name))
		}
		return choose(c.Labels == nil, Cell{}, c)
	}
	switch v := c.Value.(type) {
	case nil:
	case []string:
		for _, label := range v {
			add(label, "")
		}
	case float64:
		add(shortest(v), "")
	case time.Time:
		add(choose(f.DateOnly, v.In(l.farm.opts.Zone).Format(time.DateOnly), v.Format(time.RFC3339)), "")
	case Link:
		add(v.Description, v.URL)
	case Point:
		add(shortest(v.Latitude)+", "+shortest(v.Longitude), "")
	case Place:
		add(v.Name, "")
	case Image:
		add(v.FileName, choose(v.Path == "", l.attachmentPath(it, v.FileName), v.Path))
	default:
		add(fmt.Sprint(v), "")
	}
	return c
}

// targets appends the items that a lookup or person cell points to. A deleted one drops out.
func (f *Field) targets(found []*item, it *item) []*item {
	for _, id := range several[int](f.value(it)) {
		if target := f.Target.item(id); target.visible() {
			found = append(found, target)
		}
	}
	return found
}

func (f *Field) label(target *item) string { return f.Target.text(f.TargetField, target) }

func (l *List) text(name string, it *item) string {
	f := l.field(name)
	if f == nil {
		return ""
	}
	switch v := f.value(it).(type) {
	case string:
		return v
	case float64:
		return shortest(v)
	case int:
		return strconv.Itoa(v)
	case time.Time:
		return v.Format(time.RFC3339)
	}
	return ""
}

func shortest(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }
