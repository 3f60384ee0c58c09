package main

import (
	"fmt"
	"time"

	"satchel/internal/library"
)

func measureCopy(r *report) error {
	for _, size := range []struct {
		rows, pageRows int
		mark           time.Duration
	}{{100_000, 1000, 3 * time.Second}, {r.rows, 5000, 0}} {
		server, err := servePages(size.rows, size.pageRows)
		if err != nil {
			return err
		}
		what := fmt.Sprintf("first copy of %d rows, JSON pages of %d", size.rows, size.pageRows)
		err = r.time(what, size.mark, func(int) (took time.Duration, err error) {
			err = withLaptop(func(l *laptop) error {
				took, err = timed(func() error { return l.copy(library.NewList{URL: server.URL + "/parts"}, size.rows) })
				return err
			})
			return took, err
		})
		server.Close()
		if err != nil {
			return err
		}
	}
	return nil
}
