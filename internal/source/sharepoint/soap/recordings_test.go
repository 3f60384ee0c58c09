package soap

import (
	"fmt"
	"html"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source/sourcetest"
)

// replay answers every request with one body.
func replay(t *testing.T, status int, body string) *Web {
	return serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}), "")
}

func recording(t *testing.T, name string) string {
	_, body := sourcetest.Recording(t, "sharepoint-soap/"+name)
	return string(body)
}

// The expected values are found with patterns, so that they owe nothing to the decoders.
func matches(text, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, strings.Join(match[1:], ""))
	}
	return found
}

func attribute(tag, name string) string {
	return html.UnescapeString(append(matches(tag, `\s`+name+`=(?:"([^"]*)"|'([^']*)')`), "")[0])
}

func TestEverySOAPRecording(t *testing.T) {
	const mockList = "changes-first-call-2010.xml"
	schemaFor := map[string]string{
		mockList: mockList, "changes-add.xml": mockList, "changes-delete.xml": mockList, "changes-restore.xml": mockList,
		"changes-first-call-online-utc.xml": "changes-first-call-online-utc.xml",
	}
	for _, name := range sourcetest.Recordings(t, "sharepoint-soap/*") {
		name = path.Base(name)
		t.Run(name, func(t *testing.T) {
			switch body := recording(t, name); {
			case schemaFor[name] != "":
				checkChanges(t, body, recording(t, schemaFor[name]))
			case name == "getlistcollection.xml":
				lists, err := replay(t, http.StatusOK, body).Lists(t.Context())
				must(t, err)
				if l := lists[0]; l.Title != attribute(body, "Title") || strconv.Itoa(l.Items) != attribute(body, "ItemCount") ||
					l.RootFolder != path.Dir(attribute(body, "DefaultViewUrl")) || !strings.EqualFold("{"+l.ID+"}", attribute(body, "ID")) {
					t.Errorf("got %+v", l)
				}
			case name == "fault.xml":
				_, err := replay(t, http.StatusInternalServerError, body).Lists(t.Context())
				words := strings.Join(strings.Fields(matches(body, `<errorstring[^>]*>([^<]*)`)[0]), " ")
				if !hasCode(err, matches(body, `<errorcode[^>]*>([^<]*)`)[0]) || !strings.Contains(err.Error(), words) {
					t.Errorf("got %v", err)
				}
			default:
				t.Error("no test reads this recording")
			}
		})
	}
}

func checkChanges(t *testing.T, body, firstCall string) {
	web := replay(t, http.StatusOK, body)
	first, err := parse[reply]([]byte(firstCall), "GetListItemChangesSinceTokenResult")
	must(t, err)
	described := first.Changes.List.describe(web.URL)
	r := &reader{web: web, list: &described, schema: described.Schema, pageSize: defaultPageSize, lookupLimit: usualLookupLimit}
	p, err := r.read(t.Context(), query{})
	must(t, err)
	var batches []*list.Batch
	must(t, r.apply(t.Context(), p, &bookmark{}, func(batch *list.Batch) error { batches = append(batches, batch); return nil }))

	batch, rows := batches[0], matches(body, `(?s)(<z:row.*?/>)`)
	if len(batches) != 1 || batch.Rows != len(rows) || p.Changes.Token != attribute(body, "LastChangeToken") ||
		!slices.Equal(batch.Removed, matches(body, `ChangeType="Delete"[^>]*>(\d+)`)) {
		t.Fatalf("got %d batches, %d rows, the token %q and the removals %v", len(batches), batch.Rows, p.Changes.Token, batch.Removed)
	}
	west := time.Duration(whole(matches(firstCall, `<TimeZone>([^<]*)`)[0])) * time.Minute
	for _, field := range matches(firstCall, `(<Field\s[^>]*\sDisplayName=[^>]*>)`) {
		name := attribute(field, "Name")
		if batch.Position(name) < 0 {
			if attribute(field, "FromBaseType")+attribute(field, "Hidden") == "" && attribute(field, "Type") != "Computed" {
				t.Errorf("%s is not copied", name)
			}
			continue
		}
		for i, row := range rows {
			got, want := list.Display(batch.Cell(i, name)), expectedLabels(field, attribute(row, "ows_"+name), west)
			if got != strings.Join(want, list.LabelSeparator) {
				t.Errorf("%s is %q, want %q", name, got, want)
			}
		}
	}
}

func expectedLabels(field, wire string, west time.Duration) []string {
	switch kind := strings.TrimSuffix(attribute(field, "Type"), "Multi"); {
	case wire == "", kind == "Attachments" && wire == "0":
		return nil
	case kind == "Attachments" && wire == "1":
		return []string{"Yes"}
	case kind == "Attachments":
		return matches(wire, `([^/]+);#`)
	case kind == "Boolean", attribute(field, "Name") == "FSObjType":
		return []string{strconv.FormatBool(strings.HasSuffix(wire, "1"))}
	case kind == "Number", kind == "Currency":
		number, _ := strconv.ParseFloat(wire, 64)
		return []string{fmt.Sprint(number)}
	case kind == "Calculated":
		return matches(wire, `^string;#(.*)`)
	case kind == "Lookup", kind == "User":
		return matches(wire, `(?:^|;#)\w+;#([^;,]*)`)
	case kind == "MultiChoice":
		return matches(wire, `#([^;]+)`)
	case kind == "URL":
		return matches(wire, `, (.*)`)
	case kind == "DateTime" && attribute(field, "Format") == "DateOnly":
		return strings.Fields(wire)[:1]
	case kind == "DateTime" && !strings.HasSuffix(wire, "Z"):
		local, _ := time.Parse(time.DateTime, wire)
		return []string{local.Add(west).Format(time.RFC3339)}
	case attribute(field, "RichText") == "TRUE":
		return []string{html.UnescapeString(regexp.MustCompile("<[^>]*>|\u200b").ReplaceAllString(wire, ""))}
	}
	return []string{wire}
}
