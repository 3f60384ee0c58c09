package main

import (
	"fmt"
	"time"
)

// report takes measurements and prints each as it is made.
type report struct {
	runs, rows int
}

// time prints the median of what measure returns, beside the mark to stay under (0 for none).
func (r *report) time(what string, mark time.Duration, measure func(run int) (time.Duration, error)) error {
	times := make([]float64, r.runs)
	for run := range times {
		took, err := measure(run)
		if err != nil {
			return fmt.Errorf("%s: %w", what, err)
		}
		times[run] = milliseconds(took)
	}
	r.figure(what, percentile(times, 50), milliseconds(mark), "ms")
	return nil
}

// figure prints one result, beside the mark that it must not pass (0 for none).
func (r *report) figure(what string, value, mark float64, unit string) {
	verdict := ""
	if mark > 0 {
		verdict = fmt.Sprintf("mark %g: met", mark)
	}
	if mark > 0 && value > mark {
		verdict = fmt.Sprintf("mark %g: MISSED", mark)
	}
	fmt.Printf("  %-60s %10.2f %-9s %s\n", what, value, unit, verdict)
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func timed(work func() error) (time.Duration, error) {
	start := time.Now()
	err := work()
	return time.Since(start), err
}
