package fetch

import (
	"context"
	"errors"

	"satchel/internal/list"
)

// ErrWorkingOffline is behind the problem of a request that the Work offline switch stopped.
var ErrWorkingOffline = errors.New("working offline")

func offlineProblem() error {
	return list.Problemf(list.Unreachable, "Satchel is set to work offline. Turn off Work offline to reach the source.").Because(ErrWorkingOffline)
}

// SetOffline sets the Work offline switch. While it is on nothing is sent, and what was under way ends.
func (p *Pool) SetOffline(offline bool) {
	p.mu.Lock()
	p.offline = offline
	if offline {
		for _, cancel := range p.underWay {
			cancel(ErrWorkingOffline)
		}
	}
	p.mu.Unlock()
	if offline {
		p.hangUp() // idle HTTP/2 connections send pings
	}
}

// CheckOnline fails while Work offline is on. It is for what reaches the network without a Client.
func (p *Pool) CheckOnline() error {
	if p.isOffline() {
		return offlineProblem()
	}
	return nil
}

func (p *Pool) isOffline() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.offline
}

// whileOnline runs work with a context that the switch cancels.
func (p *Pool) whileOnline(ctx context.Context, work func(context.Context) error) error {
	gated, cancel := context.WithCancelCause(ctx)
	p.mu.Lock()
	p.underWay[gated] = cancel
	if p.offline {
		cancel(ErrWorkingOffline)
	}
	p.mu.Unlock()
	defer func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.underWay, gated)
		cancel(nil)
	}()
	switch err := work(gated); {
	case err == nil || gated.Err() == nil:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return offlineProblem()
	}
}
