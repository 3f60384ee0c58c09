package simulator

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// condition is a $filter or a CAML Where: a comparison, or "and" or "or" of two conditions. nil matches everything.
type condition struct {
	op, name, literal string
	left, right       *condition
}

var (
	filterTokens = regexp.MustCompile(`\w*'(?:[^']|'')*'|[()]|[^\s()]+`)
	comparisons  = map[string]func(order int) bool{
		"eq": func(o int) bool { return o == 0 }, "ne": func(o int) bool { return o != 0 },
		"gt": func(o int) bool { return o > 0 }, "ge": func(o int) bool { return o >= 0 },
		"lt": func(o int) bool { return o < 0 }, "le": func(o int) bool { return o <= 0 },
	}
	camlOperators = map[string]string{"Eq": "eq", "Neq": "ne", "Gt": "gt", "Geq": "ge", "Lt": "lt", "Leq": "le"}
)

type filterParser struct {
	tokens []string
	failed bool
}

func parseFilter(text string) (*condition, *failure) {
	if text == "" {
		return nil, nil
	}
	p := filterParser{tokens: filterTokens.FindAllString(text, -1)}
	parsed := p.chain("or")
	if p.failed || len(p.tokens) > 0 {
		return nil, invalid("The expression %q is not valid.", text)
	}
	return parsed, nil
}

func (p *filterParser) take(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0] == token
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *filterParser) chain(op string) *condition {
	operand := choose(op == "and", p.comparison, func() *condition { return p.chain("and") })
	left := operand()
	for p.take(op) {
		left = &condition{op: op, left: left, right: operand()}
	}
	return left
}

func (p *filterParser) comparison() *condition {
	if p.take("(") {
		inner := p.chain("or")
		p.failed = !p.take(")") || p.failed
		return inner
	}
	if len(p.tokens) < 3 || comparisons[p.tokens[1]] == nil {
		p.failed = true
		return nil
	}
	c := &condition{name: p.tokens[0], op: p.tokens[1], literal: p.tokens[2]}
	if quote := strings.Index(c.literal, "'"); quote >= 0 {
		c.literal = strings.ReplaceAll(strings.TrimSuffix(c.literal[quote+1:], "'"), "''", "'")
	}
	p.tokens = p.tokens[3:]
	return c
}

// parseCAML reads the one child of a Where, an And or an Or.
func (c *call) parseCAML(n *node) (*condition, *failure) {
	name, column := n.XMLName.Local, n.at("FieldRef").attr("Name")
	switch {
	case name == "Where" && len(n.Children) == 1:
		return c.parseCAML(n.Children[0])
	case (name == "And" || name == "Or") && len(n.Children) == 2:
		left, badLeft := c.parseCAML(n.Children[0])
		right, badRight := c.parseCAML(n.Children[1])
		return &condition{op: strings.ToLower(name), left: left, right: right}, cmp.Or(badLeft, badRight)
	case camlOperators[name] != "":
		return &condition{op: camlOperators[name], name: column, literal: n.at("Value").text()}, nil
	case name == "In" && c.farm.opts.Version >= SP2010:
		values := n.at("Values").children()
		if len(values) == 0 || len(values) > 500 {
			break
		}
		chain := &condition{op: "eq", name: column, literal: values[0].text()}
		for _, value := range values[1:] {
			chain = &condition{op: "or", left: chain, right: &condition{op: "eq", name: column, literal: value.text()}}
		}
		return chain, nil
	}
	return nil, invalid("Cannot complete this action: <%s> is not valid here.", name)
}

func (c *condition) matches(get func(name string) any) bool {
	switch {
	case c == nil:
		return true
	case c.op == "and":
		return c.left.matches(get) && c.right.matches(get)
	case c.op == "or":
		return c.left.matches(get) || c.right.matches(get)
	}
	number, _ := strconv.ParseFloat(c.literal, 64)
	var order int
	switch v := get(c.name).(type) {
	case int:
		order = cmp.Compare(float64(v), number)
	case float64:
		order = cmp.Compare(v, number)
	case time.Time:
		order = cmp.Compare(v.Format(time.RFC3339), c.literal)
	default:
		order = cmp.Compare(strings.ToLower(fmt.Sprint(v)), strings.ToLower(c.literal))
	}
	return comparisons[c.op](order)
}

// span is a range of IDs, both ends included.
type span struct{ low, high int }

// spans returns the IDs that the index narrows a condition to, in order, and whether all of them match.
func (c *condition) spans() (spans []span, exact bool) {
	const last = math.MaxInt32
	if c == nil {
		return []span{{0, last}}, true
	}
	if c.left == nil {
		id, err := strconv.Atoi(c.literal)
		if err != nil || !strings.EqualFold(c.name, "ID") || c.op == "ne" {
			return []span{{0, last}}, false
		}
		return []span{map[string]span{"eq": {id, id}, "gt": {id + 1, last}, "ge": {id, last}, "lt": {0, id - 1}, "le": {0, id}}[c.op]}, true
	}
	left, leftExact := c.left.spans()
	right, rightExact := c.right.spans()
	if c.op == "and" {
		for _, a := range left {
			for _, b := range right {
				spans = append(spans, span{max(a.low, b.low), min(a.high, b.high)})
			}
		}
		return spans, leftExact && rightExact
	}
	for _, s := range slices.SortedFunc(slices.Values(slices.Concat(left, right)), func(a, b span) int { return a.low - b.low }) {
		if n := len(spans) - 1; n >= 0 && s.low <= spans[n].high {
			spans[n].high = max(spans[n].high, s.high)
		} else {
			spans = append(spans, s)
		}
	}
	return spans, leftExact && rightExact
}
