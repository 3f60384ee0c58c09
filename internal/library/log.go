package library

import (
	"log/slog"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/logging"
)

// logRefresh names the list by its ID alone, since even a name may come from an address.
func (l *Library) logRefresh(e *entry, a Activity) {
	details := []any{
		"list", e.id, "trigger", a.Trigger, "took", a.Duration, "requests", a.Requests, "bytes", a.Bytes,
		slog.Group("rows", "added", a.Tally.Added, "changed", a.Tally.Changed, "removed", a.Tally.Removed),
	}
	if a.Problem == nil {
		l.log.Info("refreshed", details...)
		return
	}
	if status := fetch.StatusOf(a.Problem); status != 0 {
		details = append(details, "status", status)
	}
	l.log.Warn("refresh failed", append(details, logging.Cause(a.Problem))...)
}

// LogPanic records where a panic happened. Call it in the deferred function, with what recover returned.
func (l *Library) LogPanic(value any) { l.log.Error("panic", logging.Cause(list.Recovered(value))) }
