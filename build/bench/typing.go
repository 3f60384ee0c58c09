package main

import (
	"context"
	"fmt"
	"path/filepath"

	"golang.org/x/sync/errgroup"
)

// measureTyping types into the real page in Chromium, on a list that has been searched before.
func measureTyping(r *report) error {
	return withFolder(func(dir string) error {
		csv, data := filepath.Join(dir, "parts.csv"), filepath.Join(dir, "data")
		if err := writeRows(csv, r.rows, csvLine); err != nil {
			return err
		}
		server, address, err := serve(data)
		if err != nil {
			return err
		}
		defer server.stop()
		if err := satchel(data, "add", csv, "--name", "parts", "--policy", "manual"); err != nil {
			return err
		}
		typeWords := func(what string, first int) error {
			args := []string{filepath.Join(dir, "profile"), address}
			for run := range 8 {
				args = append(args, searchFor(first+run).Search)
			}
			times, err := numbersFrom("typing.js", args...)
			if err != nil {
				return err
			}
			times = times[len(args[2]):] // the first word loads the columns
			r.figure(fmt.Sprintf("%s, median of %d", what, len(times)), percentile(times, 50), 0, "ms")
			r.figure(what+", 95th percentile", percentile(times, 95), 100, "ms")
			return nil
		}
		if err := typeWords("key to painted rows", 0); err != nil {
			return err
		}
		ctx, stop := context.WithCancel(context.Background())
		var copying errgroup.Group
		copying.Go(func() (err error) {
			for err == nil && ctx.Err() == nil {
				if err = satchel(data, "add", csv, "--name", "other", "--policy", "manual"); err == nil {
					err = satchel(data, "remove", "other")
				}
			}
			return err
		})
		err = typeWords("the same while another list is copied", 100)
		stop()
		if copyErr := copying.Wait(); err == nil {
			err = copyErr
		}
		return err
	})
}
