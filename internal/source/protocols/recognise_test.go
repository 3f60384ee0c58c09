package protocols_test

import (
	"fmt"
	"strings"
	"testing"

	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
	"satchel/internal/source/sourcetest"
)

func recognise(t *testing.T, path, body, rows string, key ...string) (*source.Recognition, error) {
	address := sourcetest.Serve(t, site{path: body}) + path
	pasted := list.Definition{URL: "  " + strings.TrimPrefix(address, "http://") + "#top\n", Key: key}
	if rows != "" {
		pasted.Options = map[string]string{source.OptionRows: rows}
	}
	found, err := protocols.Recognise(t.Context(), sourcetest.NewPool(), pasted)
	if err == nil && found.Definition.URL != address {
		t.Errorf("the address is %q, want %q", found.Definition.URL, address)
	}
	return found, err
}

func TestGuesses(t *testing.T) {
	for _, c := range []struct{ path, body, rows, want string }{
		{"/api/v2/work_orders.json", "\ufeff" + `[{"_id":"a","n":1}]`, "", "JSON|Work orders|[_id]|"},
		{"/cities", `[{"countryId":1,"cityId":7},{"countryId":2,"cityId":8}]`, "", "JSON|Cities|[cityId]|"},
		{"/a", `[{"id":1,"paid":1,"owner":{"id":1}},{"id":1,"paid":2,"owner":{"id":2}}]`, "", "JSON|A|[]|"},
		{"/a", `[{"id":1,"code":"x"},{"id":null,"code":"y"}]`, "", "JSON|A|[code]|"},
		{"/api", `{"tags":["a","b","c"],"included":[{},{}],"shop":{"toys":[{"id":1}]}}`, "", "JSON|Toys|[id]|shop.toys"},
		{"/a", `{"links":[{"rel":"self"}],"data":[]}`, "", "JSON|A|[]|data"},
		{"/a", `{"x":{"y":[{"id":1}]},"data":[{}]}`, "$.x.y[*]", "JSON|A|[id]|x.y"},
		{"/a", `[{"page":1},[{"id":1}]]`, "1", "JSON|A|[id]|1"},
		{"/x.svc/SalesOrders", `{"@odata.context":"$metadata#S","value":[{"ID":1}]}`, "", "OData|Sales orders|[ID]|"},
		{"/", `[]`, "", "JSON|127.0.0.1|[]|"},
	} {
		found, err := recognise(t, c.path, c.body, c.rows)
		if err != nil {
			t.Errorf("%s: %v", c.body, err)
			continue
		}
		d := found.Definition
		if got := fmt.Sprintf("%s|%s|%v|%s", protocols.Label(d.Kind), d.Name, d.Key, d.Options[source.OptionRows]); got != c.want {
			t.Errorf("%s: got %s, want %s", c.body, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ body, rows, says string }{
		{"Not\nfound", "", "plain text"},
		{"", "", "empty"},
		{`[{"a":1},{"a":}]`, "", "broken at byte 15"},
		{`[{"a":1},{"a"`, "", "stops before its end"},
		{`{"a":[1]}{"a":[2]}`, "", "more follows"},
		{`{"name":"one thing"}`, "", "no list of rows"},
		{`{"id":2960,"loc":{"coordinates":[1.5,2.5]}}`, "", "no list of rows"},
		{`{"errors":[{"message":"no"}]}`, "", "reported an error"},
		{`{"data":[{"a":1}]}`, "items", "Try data."},
		{`{"@odata.context":"$metadata#People/$entity","Emails":["a"]}`, "", "single OData item"},
	} {
		if _, err := recognise(t, "/a", c.body, c.rows); err == nil || !strings.Contains(err.Error(), c.says) || list.CauseOf(err) == list.Internal {
			t.Errorf("%s: got %v, want a problem that says %q", c.body, err, c.says)
		}
	}
}

func TestGivenKey(t *testing.T) {
	const body = `[{"id":1,"Serial":"a"}]`
	if found, err := recognise(t, "/a", body, "", "serial"); err != nil || fmt.Sprint(found.Definition.Key) != "[Serial]" {
		t.Errorf("got %+v, %v", found, err)
	}
	if _, err := recognise(t, "/a", body, "", "number"); list.CauseOf(err) != list.Invalid || !strings.Contains(err.Error(), "id, Serial") {
		t.Errorf("got %v, want a problem that names the columns", err)
	}
}

func TestODataValues(t *testing.T) {
	found, err := recognise(t, "/a", `{"d":{"results":[{"__metadata":{"uri":"x"},"@odata.etag":"1","At":"\/Date(1300561560250+0000)\/",
		"Old":"/Date(-86400000)/","Odd":"/Date(0+0060)/","Owner":{"__deferred":{"uri":"y"}},"Tags":{"__metadata":{},"results":["a","b"]},
		"Size@odata.type":"#Int64","Size":"2916334247900527532","Lines":{"results":[{"__metadata":{},"n":1}]}}]}}`, "")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, column := range found.Sample.Columns {
		got = append(got, column.ID+"="+list.Display(found.Sample.Cell(0, column.ID)))
	}
	const want = `At=2011-03-19T19:06:00.25Z|Old=1969-12-31T00:00:00Z|Odd=/Date(0+0060)/|Tags=a; b|Size=2916334247900527532|Lines=[{"n":1}]`
	if strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestServiceRootOffersItsSets(t *testing.T) {
	address := sourcetest.Serve(t, site{"/a": `{"@odata.context":"$metadata","value":[{"name":"People","url":"People"},{"name":"Trips","url":"Trips"}]}`})
	found, err := protocols.Recognise(t.Context(), sourcetest.NewPool(), list.Definition{URL: address + "/a"})
	if err != nil || len(found.Choices) != 2 {
		t.Errorf("got %+v, %v", found, err)
	}
}
