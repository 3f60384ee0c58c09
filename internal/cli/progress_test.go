package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/rivo/uniseg"

	"satchel/internal/list"
)

func TestTheProgressLineSaysWhatIsKnownAndFits(t *testing.T) {
	now := time.Now()
	for want, progress := range map[string]list.Progress{
		"░   25%   2,500 of 10,000 rows":        {Rows: 2500, Expected: 10_000},
		"  2,500 rows":                          {Rows: 2500, Expected: 100},
		"  1 row, confirming":                   {Rows: 1, Confirming: true},
		"  0 rows, paused, trying again in 30s": {WaitUntil: new(now.Add(30 * time.Second))},
	} {
		if got := progressLine("parts", progress, 79, now); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
		for width := 1; width < 100; width++ {
			if got := progressLine("部品\x1b"+strings.Repeat("表", 40), progress, width, now); uniseg.StringWidth(got) > width || strings.Contains(got, "\x1b") {
				t.Errorf("at width %d: %q", width, got)
			}
		}
	}
}
