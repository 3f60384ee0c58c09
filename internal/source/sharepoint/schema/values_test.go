package schema

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
)

var parts = List{ID: "{AB}", Server: &url.URL{Scheme: "https", Host: "acme.example"}, RootFolder: "/ops/Lists/My Parts", Zone: ZoneWestBy(-60)}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// spelt writes a cell as label<detail>|label<detail>.
func spelt(cell []byte) string {
	var values []string
	for _, value := range list.Values(cell) {
		if value.Detail != "" {
			value.Label += "<" + value.Detail + ">"
		}
		values = append(values, value.Label)
	}
	return strings.Join(values, "|")
}

func attributes(pairs ...string) (all []xml.Attr) {
	for pair := range slices.Chunk(pairs, 2) {
		all = append(all, xml.Attr{Name: xml.Name{Local: "ows_" + pair[0]}, Value: pair[1]})
	}
	return all
}

func TestBothFormatsGiveTheSameCell(t *testing.T) {
	const root = "https://acme.example/ops/Lists/My%20Parts"
	for _, c := range []struct{ field, rest, soap, want string }{
		{`Type="Text"`, `"V": " 4;#a\u00e9 "`, " 4;#aé ", " 4;#aé "},
		{`Type="Text"`, `"V":null`, "", ""},
		{`Type="Text"`, `"V":"1.500"`, "1.500", "1.500"},
		{`Type="Text"`, "\"V\":\"a\xffb\"", "a\xffb", "a\ufffdb"},
		{`Type="Number"`, `"V":1250.0`, "1250.00000000000", "1250"},
		{`Type="Number"`, `"V":100`, "100", "100"},
		{`Type="Number"`, `"V":1E-07`, "1.00000000000000e-7", "1e-7"},
		{`Type="Number"`, `"V":"n.a.0"`, "n.a.0", "n.a.0"},
		{`Type="Currency"`, `"V":-19.9`, "-19.9000000000000", "-19.9"},
		{`Type="Boolean"`, `"V":false`, "0", "false"},
		{`Type="DateTime"`, `"V":"2026-03-09T14:05:00Z"`, "2026-03-09 15:05:00", "2026-03-09T14:05:00Z"},
		{`Type="DateTime"`, `"V":"soon"`, "soon", "soon"},
		{`Type="DateTime" Format="DateOnly"`, `"V":"2026-03-08T23:00:00Z"`, "2026-03-09 23:00:00", "2026-03-09"},
		{`Type="DateTime" Format="DateOnly"`, `"V":"2026-07-08T22:00:00Z"`, "2026-07-08T22:00:00Z", "2026-07-09"},
		{`Type="MultiChoice"`, `"V":{"results":["Red","Blue"]}`, ";#Red;#Blue;#", "Red|Blue"},
		{`Type="Lookup"`, `"V":{"Id":4,"Title":"a;#b"}`, "4;#a;#b", "a;#b<4>"},
		{`Type="Lookup" ShowField="Qty"`, `"V":{"Id":4,"Qty":2.5}`, "4;#2.50000000000000", "2.5<4>"},
		{`Type="Lookup"`, `"V":{"__deferred":{}},"VId":null`, "", ""},
		{`Type="LookupMulti"`, `"V":[{"Id":4,"Title":"a;b"},{"Id":9,"Title":"Nut"}]`, "4;#a;;b;#9;#Nut", "a;b<4>|Nut<9>"},
		{`Type="User"`, `"V":{"Id":2,"Title":"Ray, Ada","EMail":"a@x"}`, `2;#Ray,, Ada,#X\ada,#a@x,#,#Ray,, Ada`, "Ray, Ada<a@x>"},
		{`Type="UserMulti"`, `"V":{"results":[{"Title":"Bo","EMail":null},{"Title":"Al"}]}`, "8;#Bo;#9;#Al,#al,#,#,#Al", "Bo|Al"},
		{`Type="URL"`, `"V":{"Url":"https://x/a,b","Description":"A, B"}`, "https://x/a,,b, A, B", "A, B<https://x/a,b>"},
		{`Type="URL"`, `"V":{"Url":"/a","Description":"/a"}`, "/a, /a", "https://acme.example/a"},
		{`Type="TaxonomyFieldType"`, `"V":{"Label":"3","WssId":3},"TaxCatchAll":[{"ID":2,"Term":"Tin"},{"ID":3,"Term":"Steel"}]`, "3;#Steel", "Steel"},
		{`Type="TaxonomyFieldType" TextField="{N}"`, `"V":{"Label":"3","WssId":3,"TermGuid":"g"},"n":"Steel|g"`, "3;#Steel", "Steel"},
		{`Type="TaxonomyFieldTypeMulti"`, `"V":[{"Label":"Steel","WssId":3},{"Label":"Tin"}]`, "3;#Steel;#2;#Tin", "Steel|Tin"},
		{`Type="Calculated" ResultType="Number"`, `"V":"0.250000000000000"`, "float;#0.250000000000000", "0.25"},
		{`Type="Calculated" ResultType="Text" Format="DateOnly"`, `"V":"1.50"`, "string;#1.50", "1.50"},
		{`Type="Calculated" ResultType="Boolean"`, `"V":"1"`, "boolean;#1", "true"},
		{`Type="Calculated" ResultType="DateTime" Format="DateOnly"`, `"V":"2026-03-08T23:00:00Z"`, "datetime;#2026-03-09 00:00:00", "2026-03-09"},
		{`Type="Calculated" ResultType="Number"`, `"V":"#DIV/0!"`, "error;##DIV/0!", "#DIV/0!"},
		{`Type="Geolocation"`, `"V":{"Latitude":48.0,"Longitude":-16.4}`, "POINT (-16.4 48)", "48, -16.4"},
		{`Type="Location"`, `"V":"{\"address\":{\"street\":\"Ring 1\",\"city\":\"Wien\"}}"`, `{"Address":{"Street":"Ring 1","City":"Wien"}}`, "Ring 1, Wien"},
		{`Type="Location"`, `"V":"{broken"`, "{broken", "{broken"},
		{`Type="Thumbnail"`, `"V":"{\"fileName\":\"a.png\"}"`, `{"fileName":"a.png"}`, "a.png<" + root + "/Attachments/7/a.png>"},
		{`Type="Attachments"`, `"AttachmentFiles":[{"ServerRelativeUrl":"/a/5% #1.txt"}]`, ";#http://inner/a/5% #1.txt;#", "5% #1.txt<https://acme.example/a/5%25%20%231.txt>"},
		{`Type="Attachments"`, `"AttachmentFiles":[]`, "0", ""},
		{`Type="Novel"`, `"V":{"a":1}`, `{"a":1}`, `{"a":1}`},
	} {
		var field Field
		must(t, xml.Unmarshal([]byte(`<Field Name="V" `+c.field+`/>`), &field))
		rows := New(parts, []Field{field, {Name: "n", GUID: "n", Hidden: true}}).NewRows()
		_, err := rows.AddItem([]byte(`{"Id":7,` + c.rest + `}`))
		must(t, err)
		_, err = rows.AddRow(attributes("ID", "7", "V", c.soap))
		must(t, err)
		batch := rows.Take()
		if rest, soap := spelt(batch.Cell(0, "V")), spelt(batch.Cell(1, "V")); rest != c.want || soap != c.want {
			t.Errorf("%s: REST gives %q and SOAP %q, want %q", c.field, rest, soap, c.want)
		}
	}
}

func TestAnItemNeedsAnIDAndSoundJSON(t *testing.T) {
	rows := New(parts, nil).NewRows()
	if _, err := rows.AddItem([]byte(`{"Title":"x"}`)); !errors.Is(err, ErrNoID) {
		t.Errorf("got %v", err)
	}
	if _, err := rows.AddItem([]byte(`{"Id":1,"Title":"x`)); err == nil || rows.Take().Rows != 0 {
		t.Error("half an item was taken")
	}
}

func TestRichTextRunsAndLoadsNothing(t *testing.T) {
	plain, safe := New(parts, nil).sanitise(`<div class="x" onclick="go()"><p style="background:url(//x/y)">A &amp;` + "\u200b\n" + ` <b>B</b></p>` +
		`<script>go()</script><a href="javascript:go()">C</a><br><a href="/d?a=1&b=2">D</a> <img src="https://x/e.png" onerror="go()"><iframe src="//x"></iframe></div>`)
	wantSafe := "<div><p>A &amp;\u200b\n <b>B</b></p>" + `C<br><a href="https://acme.example/d?a=1&amp;b=2">D</a> <a href="https://x/e.png">[Picture]</a></div>`
	if plain != "A & B\nC\nD [Picture]" || safe != wantSafe {
		t.Errorf("got %q and %q", plain, safe)
	}
}

func TestEveryMidnightOfAYearKeepsItsDate(t *testing.T) {
	for id, name := range zoneNames {
		location, err := time.LoadLocation(name)
		must(t, err)
		bare := ZoneWestBy(-winterOffset(location) / 60)
		numbered := bare
		numbered.ID = id
		guessing, knowing := bare.clock(), numbered.clock()
		for n := range 365 {
			midnight, late := time.Date(2025, 1, 1+n, 0, 0, 0, 0, location), time.Date(2025, 1, 1+n, 23, 0, 0, 0, location)
			if want := midnight.Format(time.DateOnly); midnight.Hour() == 0 && guessing.day(midnight) != want {
				t.Errorf("%s: got %s, want %s", name, guessing.day(midnight), want)
			}
			if want := late.Format(time.DateOnly); knowing.day(late) != want {
				t.Errorf("%s: got %s for late on %s", name, knowing.day(late), want)
			}
		}
	}
}

func TestColumnsFromREST(t *testing.T) {
	var fields []Field
	must(t, json.Unmarshal([]byte(`[
		{"InternalName":"Created","Title":"Price","TypeAsString":"DateTime","DisplayFormat":1,"FromBaseType":true},
		{"InternalName":"P","Title":"Price","TypeAsString":"Currency","CurrencyLocaleId":2057},
		{"InternalName":"R","Title":"Rate","TypeAsString":"Number","SchemaXml":"<Field Percentage='TRUE'/>"},
		{"InternalName":"D","Title":"Day","TypeAsString":"Calculated","OutputType":4,"DateFormat":0,"DisplayFormat":-1},
		{"InternalName":"U","Title":"Up","TypeAsString":"LookupMulti","LookupList":"Self"},
		{"InternalName":"ItemChildCount","TypeAsString":"Lookup","FromBaseType":true}]`), &fields))
	s := New(parts, fields)
	want := []list.Column{
		{ID: "ID", Title: "ID", Type: list.Number},
		{ID: "P", Title: "Price", Type: list.Number, Currency: "GBP"}, {ID: "R", Title: "Rate", Type: list.Number, Percent: true},
		{ID: "D", Title: "Day", Type: list.Date}, {ID: "U", Title: "Up", Type: list.Lookup, Multi: true, Target: "ab"},
		{ID: "Created", Title: "Price (2)", Type: list.Instant, Hidden: true},
	}
	if !slices.Equal(s.Columns(), want) {
		t.Errorf("got %+v", s.Columns())
	}
	if selects, expands := s.Choose([]string{"U"}).Terms(); fmt.Sprint(selects, expands) != "[ID U/Id U/Title] [U]" {
		t.Errorf("got %v and %v", selects, expands)
	}
	fields[1].Title = "Cost"
	if renamed := New(parts, fields); renamed.Signature() == s.Signature() || renamed.Choose([]string{"R"}).Signature() != s.Choose([]string{"R"}).Signature() {
		t.Error("the signature should follow the chosen columns, and only them")
	}
}

func TestSplitAndJoin(t *testing.T) {
	var fields []Field
	for n := range 5 {
		fields = append(fields, Field{Name: fmt.Sprint("L", n), Type: "Lookup"})
	}
	s := New(parts, fields)
	var batches []*list.Batch
	for p, part := range s.Split(2, 0) {
		rows := part.NewRows()
		for _, id := range [][]string{{"1", "2"}, {"2", "3"}, {"1", "2"}}[p] {
			_, err := rows.AddRow(attributes("ID", id, "L0", "1;#a"+id, "L4", "1;#b"+id))
			must(t, err)
		}
		batches = append(batches, rows.Take())
	}
	joined := s.Join(batches)
	if got := fmt.Sprintln(len(batches), joined.Rows, spelt(joined.Cell(0, Key)), spelt(joined.Cell(0, "L0")), spelt(joined.Cell(0, "L4"))); got != "3 1 2 a2<1> b2<1>\n" {
		t.Errorf("got %s", got)
	}
	if got := len(s.Split(12, 40)); got != 5 {
		t.Errorf("short addresses need %d parts, want 5", got)
	}
}
