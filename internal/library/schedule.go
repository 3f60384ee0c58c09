package library

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"satchel/internal/refresh"
)

const (
	// startDelay lets the first rows be drawn before any source is asked.
	startDelay = 300 * time.Millisecond
	// longestNap bounds how late a change of the clock is noticed, since timers stand still while a computer sleeps.
	longestNap = 5 * time.Second
	// sleepGap is the time between two looks at the clock that means the computer slept.
	sleepGap = time.Minute

	// A few refreshes start at once. One that proves slow gives up its turn, until mostRunning are under way.
	mostStarting = 4
	slowAfter    = 2 * time.Second
	mostRunning  = 16
)

// schedule is the state of automatic refreshing. Library.mu guards its fields.
type schedule struct {
	start     sync.Once
	roused    chan struct{}
	isRunning bool
	lookedAt  time.Time
	origins   map[string]reach
}

// rouse makes the schedule look at the lists again. It takes no lock.
func (s *schedule) rouse() {
	select {
	case s.roused <- struct{}{}:
	default: // It is about to.
	}
}

// KeepFresh refreshes the lists automatically until Close. It also carries on
// with the refreshes of these lists, which ended with an earlier process.
func (l *Library) KeepFresh(interrupted ...string) {
	ctx, done, err := l.begin(context.Background())
	if err != nil {
		return // It is closing.
	}
	l.mu.Lock()
	l.schedule.isRunning = true
	l.mu.Unlock()
	go func() {
		defer done()
		for _, id := range interrupted {
			if e, err := l.find(id); err == nil && !l.standing(e).Paused {
				_, _ = l.startOrJoin(e, false, refresh.Started) // It fails only for a list that was removed.
			}
		}
		l.schedule.start.Do(func() { l.runSchedule(ctx) })
	}()
}

func (l *Library) runSchedule(ctx context.Context) {
	select {
	case <-time.After(startDelay):
		l.Wake(refresh.Started)
	case <-ctx.Done():
	}
	for ctx.Err() == nil {
		select {
		case <-time.After(l.tick()):
		case <-l.schedule.roused:
		case <-ctx.Done():
		}
	}
}

// Wake tells the schedule of an event after which the copies may be behind, or the network another.
func (l *Library) Wake(event refresh.Trigger) {
	now := l.now()
	for _, e := range l.allEntries() {
		answers := l.standing(e).Answers(event, now)
		l.mu.Lock()
		if answers && e.run == nil {
			e.summons = event
			known := l.schedule.origins[e.origin()]
			known.outages, known.probeAt = min(known.outages, 1), time.Time{}
			l.schedule.origins[e.origin()] = known
		}
		l.mu.Unlock()
	}
	l.schedule.rouse()
}

// turn is a list's next automatic refresh.
type turn struct {
	*entry
	at, triedAt time.Time
	trigger     refresh.Trigger
}

func (l *Library) nextTurn(e *entry, s refresh.Standing, now time.Time) (next turn, hasOne bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.schedule.isRunning || l.isHeldOffline(e) || e.run != nil || !s.IsAutomatic() {
		return turn{}, false
	}
	next = turn{entry: e, at: s.DueAt(now), triedAt: s.TriedAt, trigger: refresh.Scheduled}
	if e.summons != "" && (s.Policy != refresh.CacheFirst || !s.IsFresh(now)) {
		next.at, next.trigger = now, e.summons
	} else if s.Fault.Passes() {
		next.trigger = refresh.Retried
	}
	next.at = slices.MaxFunc([]time.Time{next.at, s.NotBefore, l.schedule.origins[e.origin()].probeAt}, time.Time.Compare)
	return next, true
}

// tick starts the refreshes that are due, and returns how long nothing more will be.
func (l *Library) tick() (nap time.Duration) {
	now := l.now()
	l.watchClock(now)
	l.watchDisk()
	nap = longestNap
	var due []turn
	for _, e := range l.allEntries() {
		switch next, hasOne := l.nextTurn(e, l.standing(e), now); {
		case !hasOne:
		case next.at.After(now):
			nap = min(nap, next.at.Sub(now))
		default:
			due = append(due, next)
		}
	}
	slices.SortStableFunc(due, func(a, b turn) int { return a.triedAt.Compare(b.triedAt) })
	for _, next := range due {
		if !l.startTurn(next.entry, now) {
			nap = min(nap, slowAfter/2)
		}
	}
	return nap
}

// startTurn looks once more with the gate held, so as not to undo a stop or a clear that came meanwhile.
func (l *Library) startTurn(e *entry, now time.Time) bool {
	if !l.hasRoomFor(e, now) || !e.gate.TryLock() {
		return false
	}
	defer e.gate.Unlock()
	if l.running(e) != nil {
		return false
	}
	next, hasOne := l.nextTurn(e, l.standing(e), now)
	if !hasOne || next.at.After(now) {
		return false
	}
	_, err := l.startBehindGate(e, false, next.trigger)
	return err == nil
}

func (l *Library) hasRoomFor(e *entry, now time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	origin := e.origin()
	starting, running := 0, 0
	for _, other := range l.entries {
		if other.run == nil {
			continue
		}
		running++
		if now.Sub(other.run.startedAt).Abs() < slowAfter {
			starting++
			if l.schedule.origins[origin].outages > 0 && other.origin() == origin {
				return false
			}
		}
	}
	return starting < mostStarting && running < mostRunning
}

// watchClock notices that the computer slept, or that its clock was set back.
func (l *Library) watchClock(now time.Time) {
	l.mu.Lock()
	gap := now.Sub(cmp.Or(l.schedule.lookedAt, now))
	l.schedule.lookedAt = now
	if gap < -refresh.ClockSlack {
		// Waits go on from where they were.
		shift := func(moment time.Time) time.Time {
			if moment.IsZero() {
				return moment
			}
			return moment.Add(gap)
		}
		for origin, known := range l.schedule.origins {
			l.schedule.origins[origin] = reach{outages: known.outages, notBefore: shift(known.notBefore)}
		}
		for _, e := range l.entries {
			e.clockSetBack = true
			e.attempt.EndedAt, e.attempt.NotBefore = shift(e.attempt.EndedAt), shift(e.attempt.NotBefore)
		}
		l.sequence.bump()
	}
	l.mu.Unlock()
	if gap < -refresh.ClockSlack {
		l.log.Warn("clock set back")
		l.saveClock()
	}
	if gap > sleepGap {
		l.Wake(refresh.Woken)
	}
}
