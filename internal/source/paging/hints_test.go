package paging_test

import (
	"net/http"
	"strings"
	"testing"

	"satchel/internal/source/jsonrows"
	"satchel/internal/source/paging"
)

func nextIn(header string) string {
	return paging.ReadHints(http.Header{"Link": {header}}, &jsonrows.Envelope{}, "").Next
}

func FuzzLinkHeader(f *testing.F) {
	f.Add("/a?x=1,2;3", "a, <b>")
	f.Add("/a", "; rel=prev")
	f.Add("/a", `say "; rel=next \`)
	f.Fuzz(func(t *testing.T, link, title string) {
		if got := nextIn(link + title); !strings.Contains(link+title, got) {
			t.Errorf("%q gave the link %q", link+title, got)
		}
		quoted := `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(title) + `"`
		header := `</first>; title=` + quoted + `; rel=first, <` + link + `>; title=` + quoted + `; REL="last next"`
		if got := nextIn(header); got != link && !strings.Contains(link, ">") {
			t.Errorf("%q gave the link %q", header, got)
		}
	})
}
