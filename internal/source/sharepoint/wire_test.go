package sharepoint

import (
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/sharepoint/schema"
	"satchel/internal/source/sharepoint/soap"
	"satchel/internal/source/sourcetest"
	"satchel/internal/store/storetest"
)

const someList = "ac73faf0-a863-41e6-a565-6c9f705f2d84"

func apiAt(t *testing.T, handler http.HandlerFunc) *api {
	client, err := sourcetest.NewPool().Client(sourcetest.Serve(t, handler))
	storetest.Must(t, err)
	return &api{client: guarded(client), via: viaLight, digest: "given"}
}

func TestOnlyReadsLeave(t *testing.T) {
	a := apiAt(t, func(_ http.ResponseWriter, r *http.Request) { t.Error("sent:", r.Method, r.URL) })
	items := a.url(resourceOf(someList) + "/items")
	for _, request := range []fetch.Request{
		{Method: http.MethodPost, URL: items},
		{Method: http.MethodDelete, URL: a.url(resourceOf(someList))},
		{URL: a.url(resourceOf(someList) + "/recycle")},
		{Method: http.MethodPost, URL: a.url("contextinfo"), Header: http.Header{"X-Http-Method": {"DELETE"}}},
		{Method: http.MethodPost, URL: at(items, "/_vti_bin/Lists.asmx"), Header: http.Header{"Soapaction": {soap.Namespace + "UpdateListItems"}}},
	} {
		if _, err := a.send(t.Context(), request); list.CauseOf(err) != list.Internal {
			t.Errorf("%+v: got %v", request, err)
		}
	}
}

func TestAnOldPositionStartsOver(t *testing.T) {
	if _, err := parsePosition(position{Token: "opaque", Taken: time.Now().AddDate(0, 0, -31)}.String()); !errors.Is(err, source.ErrStartOver) {
		t.Errorf("got %v, want ErrStartOver", err)
	}
}

// recorded returns the body of a recorded answer, and an api whose server gives that answer to everything.
func recorded(t *testing.T, name string) (string, *api) {
	folder := os.Getenv("SATCHEL_RECORDINGS")
	if folder == "" {
		t.Skip("SATCHEL_RECORDINGS does not name a folder of recorded responses")
	}
	file, err := os.ReadFile(filepath.Join(folder, "sharepoint-rest", name))
	storetest.Must(t, err)
	var answer struct {
		StatusCode int
		Response   string
	}
	storetest.Must(t, json.Unmarshal(file, &answer))
	return answer.Response, apiAt(t, func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(answer.StatusCode)
		_, _ = w.Write([]byte(answer.Response))
	})
}

// sameAsIn checks values against those that a pattern finds in the recorded text.
func sameAsIn(t *testing.T, body, pattern string, got []string) {
	t.Helper()
	var want []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(body, -1) {
		want = append(want, match[1])
	}
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", pattern, got, want)
	}
}

func TestRecordedChanges(t *testing.T) {
	body, a := recorded(t, "getchanges-add-update-delete.json")
	entries, err := (&reader{api: a, resource: resourceOf(someList)}).logPage(t.Context(), "token")
	storetest.Must(t, err)
	var tokens, kinds, ids []string
	for _, entry := range entries {
		tokens, kinds = append(tokens, entry.ChangeToken.StringValue), append(kinds, strconv.Itoa(entry.ChangeType))
		if entry.ItemID > 0 {
			ids = append(ids, strconv.Itoa(entry.ItemID))
		}
	}
	sameAsIn(t, body, `"StringValue":"(.*?)"`, tokens)
	sameAsIn(t, body, `"ChangeType":(\d+)`, kinds)
	sameAsIn(t, body, `"ItemId":(\d+)`, ids)
}

func TestRecordedLists(t *testing.T) {
	body, a := recorded(t, "web-lists.json")
	var web struct{ Lists many[restList] }
	storetest.Must(t, a.get(t.Context(), "web", &web))
	var counts, hidden, ticks []string
	for _, l := range web.Lists {
		counts, hidden = append(counts, strconv.Itoa(l.ItemCount)), append(hidden, strconv.FormatBool(l.Hidden))
		ticks = append(ticks, strconv.FormatInt(ticksOf(l.CurrentChangeToken.StringValue), 10))
	}
	sameAsIn(t, body, `"ItemCount":(\d+)`, counts)
	sameAsIn(t, body, `"Hidden":(\w+)`, hidden)
	sameAsIn(t, body, `"1;3;[^;]+;(\d+)`, ticks)
}

func TestRecordedError(t *testing.T) {
	body, a := recorded(t, "error-404-list-missing.json")
	number, message := refusalIn([]byte(body))
	sameAsIn(t, body, `"code":"(.*?),`, []string{number})
	sameAsIn(t, body, `"value":"(.*?)"`, []string{message})
	if _, err := a.describe(t.Context(), someList); list.CauseOf(explain("host", err)) != list.Gone {
		t.Errorf("got %v", err)
	}
}

func TestRecordedNextLink(t *testing.T) {
	body, _ := recorded(t, "items-page-nextlink.json")
	got, err := (&query{part: schema.New(schema.List{}, nil)}).decode([]byte(body))
	storetest.Must(t, err)
	sameAsIn(t, body, `"odata.nextLink":"(.*?)"`, []string{got.next})
	sameAsIn(t, body, `"ID":(\d+)`, keysOf(got.ids))
}

func TestRecordedBatches(t *testing.T) {
	for _, name := range []string{"batch-renderlistdata-nexthref.json", "batch-renderlistdata-complex-types.json"} {
		body, _ := recorded(t, name)
		var parts []string
		for _, part := range unpackBatch([]byte(body)) {
			parts = append(parts, strings.TrimSpace(string(part)))
		}
		sameAsIn(t, body, `(?s)\r\n\r\n(\{.*?\})\s*--batchresponse`, parts)
	}
}

func TestRecordedTimeZone(t *testing.T) {
	body, a := recorded(t, "web-regional-settings.json")
	var web struct {
		RegionalSettings struct{ TimeZone schema.Zone }
	}
	storetest.Must(t, a.get(t.Context(), "web", &web))
	zone := web.RegionalSettings.TimeZone
	sameAsIn(t, body, `"Id":(\d+)`, []string{strconv.Itoa(zone.ID)})
	sameAsIn(t, body, `"Bias":(\d+)`, []string{strconv.Itoa(zone.Information.Bias)})
}
