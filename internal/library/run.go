package library

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/source"
	"satchel/internal/source/protocols"
)

var errStoppedByPerson = errors.New("stopped by the person")

// run is one refresh of one list. Library.mu guards its fields until done is closed.
type run struct {
	stop context.CancelCauseFunc
	done chan struct{}
	// full is set once anyone who shares the run has asked for a full pass.
	full bool
	// ending is set once the run will read no more, and so cannot be joined.
	ending    bool
	progress  list.Progress
	waitUntil time.Time
	// waitIsAsked is set when the source itself asked for the wait.
	waitIsAsked bool
	outcome     *Outcome
	// shared is set once a second caller has joined.
	shared          bool
	trigger         refresh.Trigger
	startedAt       time.Time
	requests, bytes atomic.Int64
}

func (l *Library) running(e *entry) *run {
	l.mu.Lock()
	defer l.mu.Unlock()
	return e.run
}

// startOrJoin returns the list's run. The caller must be between begin and done.
func (l *Library) startOrJoin(e *entry, full bool, trigger refresh.Trigger) (*run, error) {
	e.gate.Lock()
	defer e.gate.Unlock()
	return l.startBehindGate(e, full, trigger)
}

func (l *Library) startBehindGate(e *entry, full bool, trigger refresh.Trigger) (*run, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if r := e.run; r != nil {
		if !r.ending {
			r.full, r.shared = r.full || full, true
			return r, nil
		}
		l.mu.Unlock()
		<-r.done
		l.mu.Lock()
	}
	if e.removed {
		return nil, e.removedProblem()
	}
	ctx, stop := context.WithCancelCause(l.lifetime)
	r := &run{stop: stop, done: make(chan struct{}), full: full, trigger: trigger, startedAt: l.now()}
	e.run, e.summons = r, ""
	address := e.URL
	l.sequence.bump()
	l.work.Go(func() {
		defer stop(nil)
		tally, err := l.passes(ctx, e, r)
		caution := l.cautionBehind(ctx, e, err)
		last := attempt{EndedAt: l.now(), Problem: l.explain(ctx, e, err), Caution: caution}
		last.Refused, last.SignIn = isTurnedAway(err), l.offerFor(address, err)
		if wish := time.Until(fetch.RetryAt(err)); wish > 0 {
			last.NotBefore = last.EndedAt.Add(wish)
		}
		if caution != "" {
			last.Problem = list.Problemf(list.Denied, "%s It is not refreshed until you give the go-ahead.", caution)
		}
		l.finish(e, r, tally, last, errors.Is(context.Cause(ctx), errStoppedByPerson))
	})
	return r, nil
}

// halt stops the list's run and the fetching of its files, and waits for both to end.
func (l *Library) halt(e *entry, cause error) {
	l.mu.Lock()
	r := e.run
	if r != nil {
		r.ending = true
	}
	l.mu.Unlock()
	if r != nil {
		r.stop(cause)
		<-r.done
	}
	l.fileStateOf(e).halt()
}

// passes reads the source once, and once more if a full pass was asked for meanwhile.
func (l *Library) passes(ctx context.Context, e *entry, r *run) (total list.Tally, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for again := true; again; {
		full := r.full
		l.mu.Unlock()
		var tally list.Tally
		tally, err = l.pass(ctx, e, r, full)
		total = total.Plus(tally)
		l.mu.Lock()
		again = err == nil && r.full && !full
	}
	r.ending = true
	return total, err
}

func (l *Library) pass(ctx context.Context, e *entry, r *run, full bool) (tally list.Tally, err error) {
	defer list.Recover(&err, "refreshing")
	definition, err := l.reachable(e)
	if err != nil {
		return list.Tally{}, err
	}
	opened, err := protocols.Open(l.pool, definition)
	if err != nil {
		return list.Tally{}, err
	}
	askVersion := l.versionAsker(definition.URL, l.upkeepOf(e))
	if e.Demo != nil {
		// The demo's new port must not look like a new source.
		definition.URL = demoAddress
	}
	note := func(change func()) {
		l.mu.Lock()
		change()
		l.mu.Unlock()
		l.sequence.bumpSoon()
	}
	ctx = fetch.WithObserver(ctx, fetch.Observer{
		Sent:     func() { r.requests.Add(1) },
		Received: func(bytes int) { r.bytes.Add(int64(bytes)) },
		// Several requests may wait at once, and the pause lasts until the last of them goes on.
		Waiting: func(until time.Time, asked bool) {
			note(func() {
				if until.After(r.waitUntil) {
					r.waitUntil, r.waitIsAsked = until, asked
				}
			})
		},
	})
	tally, err = refresh.Run(ctx, refresh.Job{
		Store: l.storeOf(e), Version: askVersion, Definition: definition, Source: opened, Full: full, Now: l.now,
		Progress:  func(progress list.Progress) { note(func() { r.progress = progress }) },
		Published: l.sequence.bumpSoon,
		GiveWay:   l.typing.giveWay,
	})
	if withViews, hasViews := opened.(source.ViewSource); hasViews && err == nil {
		l.importViews(ctx, e, withViews, definition.Columns, full)
	}
	return tally, err
}

func (l *Library) explain(ctx context.Context, e *entry, err error) *list.Problem {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return list.Problemf(list.Cancelled, "The refresh was stopped. What was stored is intact; refresh to go on.")
	case e.Demo != nil && !l.demo.connected() && !errors.Is(err, fetch.ErrWorkingOffline):
		return list.Problemf(list.CauseOf(err), "The demo's connection is switched off. Switch it on to refresh again.")
	default:
		return list.AsProblem(err)
	}
}

func (l *Library) finish(e *entry, r *run, tally list.Tally, last attempt, byPerson bool) {
	problem := last.Problem
	isHeldBack := problem != nil && errors.Is(problem, fetch.ErrWorkingOffline)
	l.mu.Lock()
	if isHeldBack || problem != nil && problem.Cause == list.Cancelled {
		// Being stopped says nothing about the source, unless rows had come from it.
		if last = e.attempt; r.progress.Rows > 0 {
			last = attempt{}
		}
		last.EndedAt, last.Paused = time.Time{}, byPerson
	} else {
		l.learnReach(e, last)
	}
	l.mu.Unlock()
	noteErr := l.recordAttempt(e, last)
	l.saveClock()
	summary, summaryErr := l.storeOf(e).Summary(e.id)
	if problem == nil {
		problem = list.AsProblem(errors.Join(noteErr, summaryErr))
	}
	if !isHeldBack || r.requests.Load() > 0 {
		l.logActivity(e, Activity{
			StartedAt: r.startedAt, Duration: max(0, l.now().Sub(r.startedAt)), Trigger: string(r.trigger),
			Requests: int(r.requests.Load()), Bytes: r.bytes.Load(), Tally: tally, Problem: problem,
		})
	}
	if problem == nil {
		l.tendAnew(e)
	}

	l.mu.Lock()
	r.outcome = &Outcome{Tally: tally, EndedAt: l.now(), Rows: summary.Rows, Summary: tally.String(), Problem: problem}
	e.outcome, e.run = r.outcome, nil
	l.mu.Unlock()
	l.sequence.bump()
	l.schedule.rouse()
	close(r.done)
}
