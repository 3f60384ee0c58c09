package odata

import (
	"encoding/json"
	"io"
	"net/url"
	"strings"
	"testing"

	"satchel/internal/list"
)

func FuzzAtom(f *testing.F) {
	f.Add(`<feed><count>1</count><entry><id>a</id><content><properties><A type="Int32">1</A><B><element/></B><C><D null="true"/></C></properties></content></entry></feed>`)
	f.Add(`<feed><deleted-entry ref="a(1)"/><entry><link rel="x/A"><inline><feed><entry/></feed></inline></link></entry><link rel="next"/></feed>`)
	f.Add("<feed>" + strings.Repeat("<a>", 300))
	f.Fuzz(func(t *testing.T, document string) {
		input, _ := asJSON(strings.NewReader(document))
		if _, isAtom := input.(*atom); isAtom {
			if translated, err := io.ReadAll(input); err == nil && !json.Valid(translated) {
				t.Errorf("%q is not JSON", translated)
			}
		}
	})
}

func FuzzMetadata(f *testing.F) {
	f.Add(`<Edmx><DataServices><Schema Namespace="S"><EntityType Name="A" BaseType="S.A"><Key><PropertyRef Name="a"/></Key><Property Name="a" Type="S.A"/>
<Property Name="b" Type="Collection(Edm.Int32)"/></EntityType><EntityContainer><EntitySet Name="As" EntityType="S.A"/></EntityContainer></Schema></DataServices></Edmx>`)
	f.Fuzz(func(t *testing.T, document string) {
		if service, err := parseMetadata(strings.NewReader(document)); err == nil {
			for _, set := range service.sets {
				if columns := service.schema(set.Name, "").Columns; len(columns) > list.MaxColumns {
					t.Errorf("%d columns", len(columns))
				}
			}
		}
	})
}

func FuzzEntityID(f *testing.F) {
	for _, seed := range []string{"O'Neil", "a,b=(c)", "100%", "東京/1", "7L"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, value string) {
		keyInID(value, []string{"a"})
		id := "http://h/(S(x))/Lines(b=7L,a='" + url.PathEscape(strings.ReplaceAll(value, "'", "''")) + "')"
		if key, found := keyInID(id, []string{"a", "b"}); value != "" && (!found || key != list.JoinKey(value, "7")) {
			t.Errorf("%s gave %q", id, key)
		}
	})
}
