package proof

import (
	"net/http"
	"sync/atomic"
	"testing"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source/sourcetest"
)

// A layer runs on whichever goroutine sends the request, so this reaches every worker of every source.
func TestAPanicFailsOnlyThatRefresh(t *testing.T) {
	eachKind(t, func(t *testing.T, m *mirror) {
		for _, full := range []bool{true, false} {
			for first := int64(1); ; first++ {
				var sent atomic.Int64
				pool := sourcetest.NewPool()
				pool.SetLayer(m.definition.URL, func(wire *fetch.Wire, r *http.Request) (*http.Response, error) {
					if sent.Add(1) >= first {
						panic("a bug")
					}
					return wire.RoundTrip(r)
				})
				m.source.edit(3, 1)
				err := m.refresh(pool, full)
				must(t, m.refresh(sourcetest.NewPool(), true))
				if err == nil && first > 1 {
					break
				}
				if list.CauseOf(err) != list.Internal {
					t.Fatalf("a panic in request %d gave %v", first, err)
				}
			}
		}
	})
}
