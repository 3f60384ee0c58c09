package schema

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"satchel/internal/list"
	"satchel/internal/source/sourcetest"
)

// recorded decodes a reply, or the part of a batch that starts with the marker.
func recorded[T any](t *testing.T, name, marker string) (into T) {
	t.Helper()
	_, body := sourcetest.Recording(t, "sharepoint-rest/"+name)
	_, rest, _ := strings.Cut(string(body), marker)
	must(t, json.NewDecoder(strings.NewReader(marker+rest)).Decode(&into))
	return into
}

type recordedReply struct {
	Fields       []Field
	Items, Value []json.RawMessage
	D            struct{ Results []json.RawMessage }
	Row          []map[string]any
}

const complexTypes = "batch-renderlistdata-complex-types.json"

func TestEveryRESTRecording(t *testing.T) {
	items := func(fields ...Field) func(*testing.T, string) {
		return func(t *testing.T, name string) { checkItems(t, name, fields) }
	}
	complexItems := func(t *testing.T, name string) {
		checkItems(t, name, recorded[recordedReply](t, complexTypes, `{"Fields"`).Fields)
	}
	checks := map[string]func(*testing.T, string){
		"fields-and-item-simple-types.json":   items(),
		"items-lookup-user-taxonomy-url.json": complexItems,
		"items-emptied-values.json":           complexItems,
		"items-page-nextlink.json":            complexItems,
		"items-attachments.json":              items(Field{Name: "Attachments", Type: "Attachments"}),
		"items-verbose-image-location.json": items(Field{Name: "TestImage", Type: "Thumbnail"}, Field{Name: "SecondLocation", Type: "Location"},
			Field{Name: "GeoLoc", Type: "Geolocation"}, Field{Name: "Created", Type: "DateTime"}, Field{Name: "State0", Type: "Text"}),
		"batch-renderlistdata-nexthref.json": checkRenderedTitles,
		"fields-library-full.json":           checkLibraryFields,
		"web-regional-settings.json":         checkZone,
		complexTypes:                         checkRawTwins,
	}
	// These hold no value that is decoded here. The tests of package sharepoint read them.
	elsewhere := []string{"web-lists.json", "views.json", "getchanges-add-update-delete.json", "error-404-list-missing.json"}
	for _, name := range sourcetest.Recordings(t, "sharepoint-rest/*") {
		if name = path.Base(name); checks[name] != nil {
			t.Run(name, func(t *testing.T) { checks[name](t, name) })
		} else if !slices.Contains(elsewhere, name) {
			t.Errorf("no test reads %s", name)
		}
	}
}

func checkItems(t *testing.T, name string, fields []Field) {
	reply := recorded[recordedReply](t, name, "{")
	fields = slices.DeleteFunc(slices.Concat(fields, reply.Fields), func(f Field) bool { return strings.HasPrefix(f.Name, "File") })
	rows, filled := New(parts, fields).NewRows(), 0
	for _, raw := range slices.Concat(reply.Items, reply.Value, reply.D.Results) {
		var item map[string]any
		must(t, json.Unmarshal(raw, &item))
		_, err := rows.AddItem(raw)
		must(t, err)
		batch := rows.Take()
		for _, c := range rows.columns {
			want := expected(t, c.field, item)
			if got := spelt(batch.Cell(0, c.ID)); got != want {
				t.Errorf("%s is %q, want %q", c.ID, got, want)
			}
			filled += min(1, len(want))
		}
	}
	if filled < 2 {
		t.Errorf("only %d cells have a value", filled)
	}
}

// expected spells a cell from an item that encoding/json has read.
func expected(t *testing.T, field Field, item map[string]any) string {
	value := item[propertyFor(field.Name)]
	switch {
	case field.Name == "FSObjType":
		return strconv.FormatBool(item["FileSystemObjectType"] == 1.0)
	case field.Type == "Attachments":
		value = item["AttachmentFiles"]
	case strings.HasPrefix(field.Type, "User"), strings.HasPrefix(field.Type, "Lookup"):
		value = item[field.Name+"Id"]
	}
	values, isMany := value.([]any)
	if !isMany && value != nil {
		values = []any{value}
	}
	file := func(name, location any) string {
		return fmt.Sprintf("%s<%s%s>", name, parts.Server, (&url.URL{Path: location.(string)}).EscapedPath())
	}
	var texts []string
	for _, value := range values {
		text := fmt.Sprint(value)
		object, _ := value.(map[string]any)
		switch strings.TrimSuffix(field.Type, "Multi") {
		case "Lookup":
			text += "<" + text + ">"
		case "URL":
			text = fmt.Sprintf("%s<%s>", object["Description"], object["Url"])
		case "TaxonomyFieldType":
			text = object["Label"].(string)
		case "Geolocation":
			text = fmt.Sprint(object["Latitude"], ", ", object["Longitude"])
		case "Attachments":
			text = file(object["FileName"], object["ServerRelativeUrl"])
		case "Thumbnail":
			must(t, json.Unmarshal([]byte(text), &object))
			text = file(object["fileName"], object["serverRelativeUrl"])
		case "Location":
			must(t, json.Unmarshal([]byte(text), &object))
			text = object["DisplayName"].(string)
		case "DateTime":
			if local, err := time.Parse("2006-01-02T15:04:05", text); err == nil {
				text = local.Add(time.Duration(parts.Zone.Information.Bias) * time.Minute).Format(time.RFC3339)
			}
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "|")
}

func checkLibraryFields(t *testing.T, name string) {
	library := parts
	library.IsLibrary = true
	s := New(library, recorded[recordedReply](t, name, "{").Fields)
	selects, expands := s.Terms()
	for _, wire := range recorded[struct{ Fields []map[string]any }](t, name, "{").Fields {
		at := slices.IndexFunc(s.columns, func(c *column) bool { return c.ID == wire["InternalName"] })
		isOwn := wire["Hidden"] == false && wire["FromBaseType"] == false
		isFalseLookup := wire["TypeAsString"] == "Lookup" && wire["FromBaseType"] == true
		switch {
		case isOwn && (at < 0 || s.columns[at].Title != wire["Title"] || !slices.Contains(slices.Concat(selects, expands), wire["EntityPropertyName"].(string))):
			t.Errorf("%s is not copied under its title", wire["InternalName"])
		case at >= 0 && wire["TypeAsString"] == "Computed", isFalseLookup && slices.Contains(expands, wire["EntityPropertyName"].(string)):
			t.Errorf("%s cannot be asked for", wire["InternalName"])
		}
	}
	if first := s.Columns()[1]; first.Type != list.File || first.Hidden {
		t.Errorf("a library starts with %+v", first)
	}
}

func checkZone(t *testing.T, name string) {
	clock := recorded[struct{ RegionalSettings struct{ TimeZone Zone } }](t, name, "{").RegionalSettings.TimeZone.clock()
	minutes := recorded[struct {
		RegionalSettings struct {
			TimeZone struct{ Information map[string]int }
		}
	}](t, name, "{").RegionalSettings.TimeZone.Information
	for month, west := range map[time.Month]int{time.January: minutes["Bias"], time.July: minutes["Bias"] + minutes["DaylightBias"]} {
		if _, east := time.Date(2026, month, 1, 0, 0, 0, 0, clock.location).Zone(); east != -60*west {
			t.Errorf("in %s the offset is %d s, want %d minutes west", month, east, west)
		}
	}
}

// checkRawTwins uses that a rendered row has each lookup and term twice: decoded, and as SOAP spells it.
func checkRawTwins(t *testing.T, name string) {
	row := recorded[recordedReply](t, name, `{ "Row"`).Row[0]
	rows := New(parts, recorded[recordedReply](t, name, `{"Fields"`).Fields).NewRows()
	pairs, want := []string{Key, row[Key].(string)}, map[string][]string{}
	for _, c := range rows.columns {
		if c.kind != lookup && c.kind != term || row[c.ID+"."] == nil {
			continue
		}
		pairs = append(pairs, c.ID, row[c.ID+"."].(string))
		values, isMany := row[c.ID].([]any)
		if !isMany {
			values = []any{row[c.ID]}
		}
		for _, value := range values {
			object := value.(map[string]any)
			label, isTerm := object["Label"].(string)
			if !isTerm {
				label = fmt.Sprintf("%s<%v>", object["lookupValue"], object["lookupId"])
			}
			want[c.ID] = append(want[c.ID], label)
		}
	}
	_, err := rows.AddRow(attributes(pairs...))
	must(t, err)
	batch := rows.Take()
	for id, labels := range want {
		if got := spelt(batch.Cell(0, id)); got != strings.Join(labels, "|") {
			t.Errorf("%s is %q, want %q", id, got, labels)
		}
	}
	if len(want) < 4 {
		t.Errorf("only %v were compared", slices.Collect(maps.Keys(want)))
	}
}

func checkRenderedTitles(t *testing.T, name string) {
	rows := New(parts, []Field{{Name: "Title", Type: "Text"}}).NewRows()
	for _, raw := range recorded[struct{ Row []json.RawMessage }](t, name, `{ "Row"`).Row {
		_, err := rows.AddItem(raw)
		must(t, err)
	}
	batch, want := rows.Take(), recorded[recordedReply](t, name, `{ "Row"`).Row
	if batch.Rows == 0 || batch.Rows != len(want) {
		t.Fatalf("got %d rows, want %d", batch.Rows, len(want))
	}
	for i, row := range want {
		if id, title := spelt(batch.Cell(i, Key)), spelt(batch.Cell(i, "Title")); id != row[Key] || title != row["Title"] {
			t.Errorf("got %s %q, want %v %q", id, title, row[Key], row["Title"])
		}
	}
}
