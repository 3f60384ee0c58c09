package cli

import (
	"context"

	"satchel/internal/library"
	"satchel/internal/list"
)

// follow shows progress while wait waits for a list's refresh, and returns the
// list with its LastRefresh set. Ctrl+C stops the refresh if this command started it.
func (p *program) follow(ctx context.Context, id string, started bool, wait func() (library.Status, error)) (library.Status, error) {
	stopProgress := p.showProgress(ctx, id)
	status, err := wait()
	stopProgress()
	if err == nil || ctx.Err() == nil {
		return status, err
	}

	ctx = context.WithoutCancel(ctx)
	if started {
		if err := p.link.Cancel(ctx, id); err != nil {
			return status, err
		}
	}
	if status, err = p.link.Lookup(ctx, id); err != nil {
		return status, err
	}
	if !started || status.LastRefresh == nil {
		status.LastRefresh = &library.Outcome{Rows: status.Rows, Problem: list.Problemf(list.Cancelled, "Stopped waiting for the refresh. What was stored is intact.")}
	}
	return status, nil
}

// warn prints what went wrong with a list's last refresh, and what there is to know about its copy.
func (p *program) warn(status library.Status) {
	if problem := status.LastRefresh.Problem; problem != nil {
		p.console.notef("satchel: %s: %s", status.Name, problem.Message)
		if status.Rows > 0 {
			p.console.notef("%s", describeCopy(status))
		}
	}
	for _, notice := range status.Notices {
		p.console.notef("%s: %s", status.Name, notice)
	}
}
