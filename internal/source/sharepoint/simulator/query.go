package simulator

import (
	"slices"
	"strconv"
	"strings"
)

// query is a request for items, whichever protocol it came by.
type query struct {
	where      *condition
	order      string
	descending bool
	position   string // "Paged=TRUE&p_ID=9"
	limit      int
	scope      string // as in CAML: "" is the top folder, "Recursive" leaves folders out, "RecursiveAll" is everything
}

// run returns a page of items and the position of the next page, if there is one.
func (c *call) run(l *List, q query) (page []*item, next string, refusal *failure) {
	spans, exact := q.where.spans()
	examined := q.limit
	// Only a bare walk along the ID index stops at the end of the page.
	if !exact || q.where != nil && q.where.left != nil {
		examined = max(examined, l.countIn(spans))
	}
	byID := q.order == "" || strings.EqualFold(q.order, "ID")
	if refusal := c.checkRows(l, choose(byID, examined, l.count)); refusal != nil {
		return nil, "", refusal
	}
	if !byID {
		return nil, "", invalid("The simulator orders by ID only.")
	}

	position := parseQuery(q.position)
	after, err := strconv.Atoi(position.Get("p_ID"))
	resumed := err == nil && position.Get("Paged") == "TRUE"
	if q.descending {
		slices.Reverse(spans)
	}
	for _, s := range spans {
		if resumed && q.descending {
			s.high = min(s.high, after-1)
		} else if resumed {
			s.low = max(s.low, after+1)
		}
		for _, it := range choose(q.descending, slices.Backward[[]*item], slices.All[[]*item])(l.itemsIn(s)) {
			if !it.visible() || !it.inScope(q.scope) || !exact && !q.where.matches(l.reader(it)) {
				continue
			}
			if len(page) == q.limit {
				return page, positionAfter(page), nil
			}
			page = append(page, it)
		}
	}
	return page, "", nil
}

func positionAfter(page []*item) string {
	if len(page) == 0 {
		return ""
	}
	return "Paged=TRUE&p_ID=" + strconv.Itoa(page[len(page)-1].id)
}

func (it *item) inScope(scope string) bool {
	return scope == "RecursiveAll" || choose(scope == "Recursive", !it.folder, it.parent == nil)
}

func (l *List) itemsIn(s span) []*item {
	start := l.from(s.low)
	return l.items[start:max(start, l.from(s.high+1))]
}

func (l *List) countIn(spans []span) int {
	count := 0
	for _, s := range spans {
		for _, it := range l.itemsIn(s) {
			if it.deletedWith == nil {
				count++
			}
		}
	}
	return count
}

func (l *List) reader(it *item) func(string) any {
	return func(name string) any {
		if f := l.field(choose(name == "Id", "ID", name)); f != nil {
			return f.value(it)
		}
		return nil
	}
}

// camlQuery reads a <Query> element.
func (c *call) camlQuery(n *node) (q query, refusal *failure) {
	if where := n.at("Where"); where != nil {
		q.where, refusal = c.parseCAML(where)
	}
	order := n.at("OrderBy", "FieldRef")
	q.order, q.descending = order.attr("Name"), strings.EqualFold(order.attr("Ascending"), "FALSE")
	return q, refusal
}

// camlFields reads a <ViewFields> element. Unknown names are ignored, and some fields always come.
func (c *call) camlFields(l *List, n *node) ([]*Field, *failure) {
	names := []string{"ID", "owshiddenversion", "UniqueId", "FSObjType", "FileRef"}
	for _, ref := range n.children() {
		names = append(names, ref.attr("Name"))
	}
	fields := slices.DeleteFunc(slices.Clone(l.fields), func(f *Field) bool {
		return len(n.children()) > 0 && !slices.Contains(names, f.Name)
	})
	return fields, c.checkJoins(fields)
}
