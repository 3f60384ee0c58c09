package paging

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/jsonrows"
)

// The kinds of plan. All but Auto are values of source.OptionPaging.
const (
	// Auto goes by what each answer shows, so it suits a list that is yet to outgrow one page.
	Auto     = "auto"
	None     = "none"
	ByLink   = "link"
	ByNext   = "next"
	ByCursor = "cursor"
	ByPage   = "page"
	ByOffset = "offset"
	ByKey    = "key"
)

var kinds = []source.Alternative{
	{Value: None, Label: "One page"},
	{Value: ByLink, Label: "Link header"},
	{Value: ByNext, Label: "Next link"},
	{Value: ByCursor, Label: "Cursor"},
	{Value: ByPage, Label: "Page number"},
	{Value: ByOffset, Label: "Offset"},
	{Value: ByKey, Label: "Last key"},
}

func labelOf(kind string) string {
	if at := slices.IndexFunc(kinds, func(known source.Alternative) bool { return known.Value == kind }); at >= 0 {
		return strings.ToLower(kinds[at].Label)
	}
	return ""
}

// Plan is a way to get from one page to the next.
type Plan struct {
	Kind string `json:"kind"`
	// Param is the query parameter that carries the place in the list.
	Param string `json:"param,omitempty"`
	// Path is the field or header with the next link or cursor, or the column with the last key.
	Path string `json:"path,omitempty"`
}

// PlanOf reads a plan from a definition's options.
func PlanOf(options map[string]string) (Plan, error) {
	plan := Plan{
		Kind:  cmp.Or(strings.ToLower(strings.TrimSpace(options[source.OptionPaging])), Auto),
		Param: strings.TrimSpace(options[source.OptionPageParam]), Path: strings.TrimSpace(options[source.OptionNextPath]),
	}
	if plan.Kind != Auto && labelOf(plan.Kind) == "" {
		return plan, list.Problemf(list.Invalid, "Satchel knows no paging called %q. Choose none, link, next, cursor, page, offset or key.", plan.Kind)
	}
	return plan, nil
}

func (p Plan) needsParam() bool {
	return slices.Contains([]string{ByCursor, ByPage, ByOffset, ByKey}, p.Kind)
}

// in completes a plan with the offset or page number that an address holds.
func (p Plan) in(address *url.URL) Plan {
	isOpen := p.Kind == "" || p.Kind == Auto
	if offset, _, found := findNumber(address, offsetParameter); found && p.Param == "" && (isOpen || p.Kind == ByOffset) {
		return Plan{Kind: ByOffset, Param: offset.name}
	}
	if page, _, found := findNumber(address, pageParameter); found && p.Param == "" && (isOpen || p.Kind == ByPage) {
		return Plan{Kind: ByPage, Param: page.name}
	}
	return p
}

// adjust makes the hints tell of this plan's way onward, and keeps any other as a sign of more.
func (p Plan) adjust(hints *Hints, header http.Header, envelope *jsonrows.Envelope) {
	link := hints.Next
	switch {
	case p.Kind == ByLink:
		hints.Next = ReadHints(header, &jsonrows.Envelope{}, "").Next
	case p.Kind == ByNext:
		hints.Next = ReadHints(nil, envelope, "").Next
	case p.needsParam():
		hints.Next, hints.Previous, link = "", "", ""
	}
	if p.Path != "" && p.Kind != ByKey {
		value := cmp.Or(envelope.Fields[p.Path], envelope.Fields[jsonrows.DottedPath(p.Path)], header.Get(p.Path))
		if value == "false" || value == "0" || value == "-1" {
			value = ""
		}
		if p.Kind == ByNext || p.Kind == Auto && linkShape.MatchString(value) {
			hints.Next = value
		} else if hints.Cursor, hints.CursorAt = value, p.Path; value != "" {
			hints.Perhaps = p.Path
		}
	}
	if link != "" && hints.Next == "" {
		hints.More = "a link"
	}
}
