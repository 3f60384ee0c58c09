package jsonapi_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"testing"

	"satchel/internal/source/jsonapi"
	"satchel/internal/source/sourcetest"
)

func TestConformance(t *testing.T) {
	run := func(name, path string, serve func(http.ResponseWriter, *http.Request, *sourcetest.Data, int)) {
		t.Run(name, func(t *testing.T) {
			sourcetest.Run(t, sourcetest.Subject{
				Protocol: jsonapi.Protocol, Path: path, Options: inTurn, Paged: name != "bare array",
				Serve: func(data *sourcetest.Data) http.Handler {
					return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
						offset, _ := strconv.Atoi(r.FormValue("offset"))
						serve(w, r, data, offset)
					})
				},
			})
		})
	}
	run("bare array", "/items", func(w http.ResponseWriter, _ *http.Request, data *sourcetest.Data, _ int) {
		_ = json.NewEncoder(w).Encode(data.Rows())
	})
	run("Link header", "/items", func(w http.ResponseWriter, r *http.Request, data *sourcetest.Data, offset int) {
		rows, next := data.Page(offset)
		if next > 0 {
			w.Header().Set("Link", fmt.Sprintf(`</items?a=1,2>; rel="first", <http://%s/items?offset=%d>; title="a, <b>"; rel=next`, r.Host, next))
		}
		w.Header().Set("X-Total-Count", strconv.Itoa(len(data.Rows())))
		_, _ = w.Write(rows)
	})
	run("link in the body", "/items", func(w http.ResponseWriter, _ *http.Request, data *sourcetest.Data, offset int) {
		rows, next := data.Page(offset)
		link := "null"
		if next > 0 {
			link = fmt.Sprintf(`"?offset=%d"`, next)
		}
		fmt.Fprintf(w, `{"data":{"items":%s},"links":{"next":%s}}`, rows, link)
	})
	run("offset in the address", "/items?limit=2000&offset=0", func(w http.ResponseWriter, _ *http.Request, data *sourcetest.Data, offset int) {
		rows, _ := data.Page(offset)
		_, _ = w.Write(rows)
	})
}
