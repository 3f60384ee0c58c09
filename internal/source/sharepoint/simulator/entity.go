package simulator

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

type props = map[string]any

// entity is any REST object but a list item. A property may be an entity, a []string, a link or a byName.
type entity struct {
	kind  string
	props props
}

// link is a navigation property, sent only when expanded. It gives an entity or a []entity.
type link func() any

// byName is a property that is sent only when selected.
type byName struct{ value any }

func each[T any](all []T, describe func(T) entity) []entity {
	entities := make([]entity, len(all))
	for i, one := range all {
		entities[i] = describe(one)
	}
	return entities
}

func (e entity) get(name string) any {
	for key, value := range e.props {
		if strings.EqualFold(key, name) {
			switch v := value.(type) {
			case link:
				return v()
			case byName:
				return v.value
			}
			return value
		}
	}
	return nil
}

// send follows steps from an entity or a collection, and answers with what it finds.
func (c *call) send(found any, steps []segment) *failure {
	for _, step := range steps {
		if e, ok := found.(entity); ok {
			found = e.get(step.name)
		} else if step.arg == "" {
			return errNoResource
		}
		if all, ok := found.([]entity); ok && step.arg != "" {
			i := slices.IndexFunc(all, func(e entity) bool {
				return e.props["Id"] == strings.ToLower(step.arg) || e.props["InternalName"] == step.arg || e.props["Title"] == step.arg
			})
			if i < 0 {
				return errNoResource
			}
			found = all[i]
		}
	}
	selected, expanded := c.terms("$select"), c.terms("$expand")
	switch v := found.(type) {
	case entity:
		shaped := c.shape(v, selected, expanded)
		c.out = marshal(c.out, choose[any](c.verbose, props{"d": shaped}, shaped))
	case []entity:
		filter, refusal := parseFilter(c.query.Get("$filter"))
		if refusal != nil {
			return refusal
		}
		v = slices.DeleteFunc(v, func(e entity) bool { return !filter.matches(e.get) })
		if top, err := strconv.Atoi(c.query.Get("$top")); err == nil && top >= 0 {
			v = v[:min(top, len(v))]
		}
		c.out = marshal(c.out, props{choose(c.verbose, "d", "value"): c.shape(v, selected, expanded)})
	case nil:
		return errNoResource
	default:
		return invalid("The simulator serves single properties through $select only.")
	}
	return nil
}

func (c *call) terms(option string) []string {
	return strings.FieldsFunc(c.query.Get(option), func(r rune) bool { return r == ',' || r == ' ' })
}

// shape applies $select and $expand, and the wrappers of the verbose format.
func (c *call) shape(value any, selected, expanded []string) any {
	switch v := value.(type) {
	case []string:
		return c.collection(append([]string{}, v...))
	case []entity:
		shaped := make([]any, len(v))
		for i, e := range v {
			shaped[i] = c.shape(e, selected, expanded)
		}
		return c.collection(shaped)
	case entity:
		return c.shapeEntity(v, selected, expanded)
	}
	return value
}

func (c *call) shapeEntity(e entity, selected, expanded []string) props {
	shaped := props{}
	if c.verbose && e.kind != "" {
		shaped["__metadata"] = props{"type": e.kind}
	}
	all := len(selected) == 0 || slices.Contains(selected, "*")
	for name, value := range e.props {
		subSelected, named := beneath(selected, name)
		subExpanded, expand := beneath(expanded, name)
		switch v := value.(type) {
		case link:
			if expand {
				shaped[name] = c.shape(v(), subSelected, subExpanded)
			} else if c.verbose && (all || named) {
				shaped[name] = props{"__deferred": props{"uri": c.origin + c.URL.Path + "/" + name}}
			}
		case byName:
			if named {
				shaped[name] = v.value
			}
		default:
			if all || named {
				shaped[name] = c.shape(v, nil, nil)
			}
		}
	}
	return shaped
}

func (c *call) collection(values any) any {
	return choose[any](c.verbose, props{"results": values}, values)
}

// beneath finds the terms that start with name, and returns what follows their slash.
func beneath(terms []string, name string) (rest []string, found bool) {
	for _, term := range terms {
		if head, tail, nested := strings.Cut(term, "/"); strings.EqualFold(head, name) {
			found = true
			if nested {
				rest = append(rest, tail)
			}
		}
	}
	return rest, found
}

func marshal(b []byte, value any) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return append(b, encoded...)
}
