package simulator

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"strconv"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// renderListData answers RenderListDataAsStream, whose reply has no OData wrapper in either format.
func (c *call) renderListData(l *List) *failure {
	var body struct {
		Parameters struct {
			ViewXML, Paging string
			DatesInUtc      bool
		}
	}
	var view node
	if json.Unmarshal(c.input, &body) != nil || xml.Unmarshal([]byte(cmp.Or(body.Parameters.ViewXML, "<View/>")), &view) != nil {
		return invalid("The parameters are not valid.")
	}
	q, badQuery := c.camlQuery(view.at("Query"))
	fields, badFields := c.camlFields(l, view.at("ViewFields"))
	if refusal := cmp.Or(badQuery, badFields); refusal != nil {
		return refusal
	}
	q.limit, _ = strconv.Atoi(view.at("RowLimit").text())
	q.limit, q.scope, q.position = cmp.Or(q.limit, 30), view.attr("Scope"), body.Parameters.Paging
	page, next, refusal := c.run(l, q)
	if refusal != nil {
		return refusal
	}
	rows := make([]props, len(page))
	for i, it := range page {
		rows[i] = props{}
		for _, f := range fields {
			c.renderCell(rows[i], f, it, body.Parameters.DatesInUtc)
		}
	}
	reply := props{"Row": rows, "FirstRow": 1, "LastRow": len(rows), "RowLimit": q.limit}
	if next != "" && view.at("RowLimit").attr("Paged") == "TRUE" {
		reply["NextHref"] = "?" + next + "&View=00000000-0000-0000-0000-000000000000"
	}
	c.out = marshal(c.out, reply)
	return nil
}

var english = message.NewPrinter(language.AmericanEnglish)

func (c *call) renderCell(row props, f *Field, it *item, utc bool) {
	name := f.Name
	row[name] = ""
	var related []props
	if f.Target != nil {
		for _, target := range f.targets(nil, it) {
			related = append(related, choose(f.isPerson(),
				props{"id": strconv.Itoa(target.id), "title": f.label(target), "email": f.Target.text("EMail", target)},
				props{"lookupId": target.id, "lookupValue": f.label(target), "isSecretFieldValue": false}))
		}
	} else if f.isTerm() {
		for _, label := range several[string](f.value(it)) {
			related = append(related, props{"Label": label, "TermID": termGUID(c.farm.termID(label))})
		}
	}
	if f.isJoin() {
		if related != nil {
			row[name] = choose[any](f.Type == Taxonomy, related[0], related)
		}
		return
	}
	switch v := f.value(it).(type) {
	case nil:
	case float64:
		row[name], row[name+choose(f.Type == Calculated, ".calculated", ".")] = english.Sprint(v), rawText(v)
	case bool:
		row[name], row[name+".value"] = choose(v, "Yes", "No"), rawText(v)
	case time.Time:
		row[name] = v.In(c.farm.opts.Zone).Format(choose(f.DateOnly, "1/2/2006", "1/2/2006 3:04 PM"))
		if utc {
			row[name+"."] = rawText(v)
		}
	case []string:
		row[name] = v
	case Link:
		row[name], row[name+".desc"] = v.URL, v.Description
	case Point:
		row[name] = wellKnownText(v)
	case Place, Image:
		row[name] = json.RawMessage(c.embeddedJSON(v))
	default:
		row[name] = rawText(v)
	}
}

func wellKnownText(p Point) string {
	return "POINT (" + shortest(p.Longitude) + " " + shortest(p.Latitude) + ")"
}
