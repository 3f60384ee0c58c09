package library

import (
	"sync"
	"time"
)

// progressInterval is the least time between two reports of progress.
const progressInterval = 100 * time.Millisecond

// sequence counts changes to the overview and wakes those who wait for one.
type sequence struct {
	mu       sync.Mutex
	number   uint64
	changed  chan struct{}
	bumpedAt time.Time
	pending  bool
}

// newSequence starts from the clock, so that a number from an earlier process is not mistaken for the current one.
func newSequence() *sequence {
	return &sequence{number: uint64(time.Now().UnixMilli()), changed: make(chan struct{})}
}

// current returns the number, and a channel that is closed when it changes.
func (s *sequence) current() (uint64, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.number, s.changed
}

func (s *sequence) bump() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.number++
	s.bumpedAt, s.pending = time.Now(), false
	close(s.changed)
	s.changed = make(chan struct{})
}

// bumpSoon folds frequent changes into one bump per interval.
func (s *sequence) bumpSoon() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.pending {
		s.pending = true
		time.AfterFunc(progressInterval-time.Since(s.bumpedAt), s.bump)
	}
}
