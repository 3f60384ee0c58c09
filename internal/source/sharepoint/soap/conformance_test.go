package soap

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source"
	"satchel/internal/source/sharepoint/simulator"
	"satchel/internal/source/sourcetest"
)

func TestConformance(t *testing.T) {
	var farms sync.Map // by the suite's data, so that a cursor meets the same list on another origin
	sourcetest.Run(t, sourcetest.Subject{
		Path: "/sites/ops", Paged: true,
		IsRead: func(r *http.Request) bool { return strings.HasPrefix(r.Header.Get("Soapaction"), Namespace+"Get") },
		Protocol: source.Protocol{
			Recognise: func(ctx context.Context, probe *source.Probe, pasted list.Definition) (*source.Recognition, error) {
				lists, err := NewWeb(probe.Client, probe.Client.Address()).Lists(ctx)
				must(t, err)
				pasted.Identity = lists[slices.IndexFunc(lists, func(l List) bool { return l.Title == "Suite" })].ID
				pasted.Options = map[string]string{source.OptionPageSize: strconv.Itoa(sourcetest.PageRows)}
				return &source.Recognition{Definition: pasted}, nil
			},
			Open: func(definition list.Definition, client *fetch.Client) (source.Source, error) {
				return NewWeb(client, client.Address()).Open(definition), nil
			},
		},
		Serve: func(data *sourcetest.Data) http.Handler {
			farm := simulator.New(simulator.Options{Version: simulator.SP2010})
			l := farm.AddWeb("/sites/ops", "Operations").AddList("Suite", simulator.Field{Name: "Text", Type: simulator.Text})
			held, lastID := map[int]string{}, 0
			farm.OnRequest(func(*http.Request) {
				now := map[int]string{}
				for _, row := range data.Rows() {
					if now[row.ID] = row.Text; row.ID > lastID {
						l.SkipIDs(row.ID - lastID - 1)
						lastID = l.Add(simulator.Values{"Text": row.Text})
					} else if held[row.ID] != row.Text {
						l.Update(row.ID, simulator.Values{"Text": row.Text})
					}
				}
				for id := range held {
					if _, kept := now[id]; !kept {
						l.Delete(id)
					}
				}
				held = now
			})
			first, _ := farms.LoadOrStore(data, farm)
			return first.(*simulator.Farm)
		},
	})
}
