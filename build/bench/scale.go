package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"satchel/internal/api"
	"satchel/internal/query"
)

// use is what a real `satchel serve` took for one list.
type use struct {
	// Times are in milliseconds. Memory is the most that was seen, in MB.
	copying, firstRows, firstSearch, search, filters, sorting float64
	idleMemory, copyingMemory, browsingMemory                 float64
}

// measureScale compares a list of the usual size with one ten times as long, and tries a wide one.
func measureScale(r *report) error {
	var usual, long, wide use
	const wideRows, wideColumns = 100_000, 500
	wideLine := func(w io.Writer, id int) {
		var line strings.Builder
		csvLine(&line, id)
		fmt.Fprint(w, strings.TrimSpace(line.String()))
		for column := len(columnNames); column < wideColumns; column++ {
			if id == 0 {
				fmt.Fprintf(w, ",field %d", column)
			} else {
				_, _ = io.WriteString(w, ","+vocabulary[(id*column+id/7)%(10*column)])
			}
		}
		fmt.Fprintln(w)
	}
	if err := errors.Join(usual.measure(r.rows, csvLine), long.measure(10*r.rows, csvLine), wide.measure(wideRows, wideLine)); err != nil {
		return err
	}
	r.figure("memory, idle", usual.idleMemory, 80, "MB")
	r.figure("memory, copying", usual.copyingMemory, 300, "MB")
	r.figure("memory, browsing", usual.browsingMemory, 500, "MB")
	r.figure("memory, ten times the rows", max(long.copyingMemory, long.browsingMemory), 2000, "MB")
	r.figure("memory, 100,000 rows of 500 columns", max(wide.copyingMemory, wide.browsingMemory), 2000, "MB")
	names := []string{"ten times the rows", "the usual", "500 columns"}
	for _, work := range []struct {
		what string
		of   func(use) float64
	}{
		{"first copy from CSV", func(u use) float64 { return u.copying }},
		{"first rows", func(u use) float64 { return u.firstRows }},
		{"first search", func(u use) float64 { return u.firstSearch }},
		{"search", func(u use) float64 { return u.search }},
		{"two filters", func(u use) float64 { return u.filters }},
		{"first sort by a number", func(u use) float64 { return u.sorting }},
	} {
		r.ratios(work.what, 12, "ms", names, []float64{work.of(long), work.of(usual), work.of(wide)})
	}
	return nil
}

func (u *use) measure(rows int, line func(io.Writer, int)) error {
	return withFolder(func(dir string) (err error) {
		csv, data := filepath.Join(dir, "parts.csv"), filepath.Join(dir, "data")
		if err := writeRows(csv, rows, line); err != nil {
			return err
		}
		clock := func(work func() error) float64 {
			took, failure := timed(work)
			err = errors.Join(err, failure)
			return milliseconds(took)
		}
		link := api.NewLink(data, api.LinkOptions{})
		ask := func(spec query.Spec, offset int) float64 {
			return clock(func() error {
				_, err := link.Rows(context.Background(), "parts", api.RowsRequest{Spec: spec, Offset: offset, Limit: 100})
				return err
			})
		}
		median := func(spec func(run int) query.Spec) float64 {
			return percentile([]float64{ask(spec(1), 0), ask(spec(2), 0), ask(spec(3), 0)}, 50)
		}
		var copyErr, idleErr, browseErr error
		u.copyingMemory, copyErr = peakMemory(data, func() {
			u.copying = clock(func() error { return satchel(data, "add", csv, "--name", "parts", "--policy", "manual") })
		})
		u.idleMemory, idleErr = peakMemory(data, func() { time.Sleep(time.Second) })
		u.browsingMemory, browseErr = peakMemory(data, func() {
			u.firstRows, u.firstSearch = ask(query.Spec{}, 0), ask(searchFor(0), 0)
			u.search, u.filters = median(searchFor), median(twoFilters)
			u.sorting = ask(sortedBy("price", 0), rows/2)
			ask(sortedBy("title", 0), rows/2)
		})
		return errors.Join(err, copyErr, idleErr, browseErr)
	})
}

// peakMemory starts `satchel serve` and samples its own resident memory during some work.
// Mapped files are left out: they are the system's file cache, which it takes back at need.
func peakMemory(data string, work func()) (peak float64, err error) {
	server, _, err := serve(data)
	if err != nil {
		return 0, err
	}
	defer server.stop()
	done := make(chan struct{})
	go func() { defer close(done); work() }()
	for {
		peak = max(peak, procField(server.Process.Pid, "status", "RssAnon")*1024/1e6)
		select {
		case <-done:
			return peak, nil
		case <-time.After(20 * time.Millisecond):
		}
	}
}
