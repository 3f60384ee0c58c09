package fetch

import (
	"context"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"satchel/internal/list"
)

// longestWait is the longest pause that a request sits out. A longer one fails it.
const longestWait = 15 * time.Minute

// Observer is told what a request is doing while it returns nothing.
type Observer struct {
	// Waiting is called when a wait begins, and with the zero time when it is over.
	Waiting func(until time.Time)
}

type observerKey struct{}

// WithObserver returns a context whose requests report to the observer.
func WithObserver(ctx context.Context, observer Observer) context.Context {
	return context.WithValue(ctx, observerKey{}, observer)
}

// wait returns once retryAt and the origin's pause, which may grow meanwhile, have both passed.
func (c *Client) wait(ctx context.Context, retryAt time.Time) error {
	for ctx.Err() == nil {
		until := c.pool.pausedUntil(origin(c.address))
		if retryAt.After(until) {
			until = retryAt
		}
		switch left := time.Until(until); {
		case left <= 0:
			return nil
		case left > longestWait:
			return list.Problemf(list.Throttled,
				"%s has asked Satchel to pause. Try again %s.", c.Host(), humanize.Time(until))
		}
		sleep(ctx, until)
	}
	return ctx.Err()
}

func sleep(ctx context.Context, until time.Time) {
	if observer, _ := ctx.Value(observerKey{}).(Observer); observer.Waiting != nil {
		observer.Waiting(until)
		defer observer.Waiting(time.Time{})
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Until(until)):
	}
}

func (p *Pool) backoff(attempt int) time.Duration {
	wait := p.options.Backoff << attempt
	return wait*3/4 + rand.N(wait/2+1)
}

// retryAfter reads the header as seconds or as a date. It is 0 if there is neither.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseFloat(value, 64); err == nil && seconds > 0 {
		const day = 24 * 60 * 60
		return time.Duration(min(seconds, day) * float64(time.Second))
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	// Measured on the server's clock, since this computer's may be wrong.
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return until.Sub(now)
	}
	return time.Until(until)
}
