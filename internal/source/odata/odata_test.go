package odata_test

import (
	"fmt"
	"net/http"
	"strconv"
	"testing"

	"satchel/internal/source/odata"
	"satchel/internal/source/sourcetest"
)

func TestConformance(t *testing.T) {
	for name, shape := range map[string]struct{ page, link string }{
		"v4":               {`{"@odata.context":"$metadata#Items","@odata.count":%d,"value":%s%s}`, `,"@odata.nextLink":"Items?%%24skip=%d"`},
		"v3":               {`{"odata.metadata":"/svc/$metadata#Items","odata.count":"%d","value":%s%s}`, `,"odata.nextLink":"Items?$skip=%d"`},
		"v2":               {`{"d":{"__count":"%d","results":%s%s}}`, `,"__next":"/svc/Items?$skip=%d"`},
		"v4 without links": {`{"@odata.count":%d,"value":%s%s}`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			sourcetest.Run(t, sourcetest.Subject{
				Protocol: odata.Protocol, Path: "/svc/Items", Paged: true,
				Serve: func(data *sourcetest.Data) http.Handler {
					return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
						offset, _ := strconv.Atoi(r.FormValue("$skip"))
						rows, next := data.Page(offset)
						link := ""
						if next > 0 && shape.link != "" {
							link = fmt.Sprintf(shape.link, next)
						}
						fmt.Fprintf(w, shape.page, len(data.Rows()), rows, link)
					})
				},
			})
		})
	}
}
