package main

import (
	"fmt"
	"slices"
	"time"
)

// attempt does some work once, and returns how long it took and what it found.
type attempt func(run int) (took time.Duration, answer string, err error)

type contender struct {
	name string
	try  attempt
}

// race prints each contender's median, and fails if their answers differ. They
// take turns, so that a busy moment slows all. The mark is for the first one's time over the second's.
func (r *report) race(what string, mark float64, contenders ...contender) error {
	times := make([][]float64, len(contenders))
	for run := range r.runs {
		var first string
		for i, c := range contenders {
			took, answer, err := c.try(run)
			if err != nil {
				return fmt.Errorf("%s, %s: %w", what, c.name, err)
			}
			if i == 0 {
				first = answer
			} else if answer != first {
				return fmt.Errorf("%s: %s answers %.80q, but %s %.80q", what, contenders[0].name, first, c.name, answer)
			}
			times[i] = append(times[i], milliseconds(took))
		}
	}
	var names []string
	var medians []float64
	for i, c := range contenders {
		names, medians = append(names, c.name), append(medians, percentile(times[i], 50))
	}
	r.ratios(what, mark, "ms", names, medians)
	return nil
}

func (r *report) ratios(what string, mark float64, unit string, names []string, values []float64) {
	r.figure(what, values[0]/values[1], mark, "×")
	fmt.Print("   ")
	for i, name := range names {
		fmt.Printf("   %s %.1f %s", name, values[i], unit)
	}
	fmt.Println()
}

func percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[min(len(values)*percent/100, len(values)-1)]
}
