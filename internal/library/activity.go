package library

import (
	"context"
	"slices"
	"time"

	"satchel/internal/list"
)

const (
	activityNote = "activity"
	// activityPerList bounds each list's log, so that a busy list pushes out no other's.
	activityPerList = 100
)

// Activity is what one refresh cost, and how it ended.
type Activity struct {
	StartedAt time.Time     `json:"startedAt"`
	Duration  time.Duration `json:"duration" doc:"In nanoseconds"`
	// Trigger is what started the refresh.
	Trigger  string `json:"trigger"`
	Requests int    `json:"requests"`
	// Bytes counts what was received, as on the wire.
	Bytes   int64         `json:"bytes"`
	Tally   list.Tally    `json:"tally"`
	Problem *list.Problem `json:"problem,omitempty"`
}

// ListActivity is a refresh with the list that it was of.
type ListActivity struct {
	ListID   string `json:"listId"`
	ListName string `json:"listName"`
	Activity
}

// logActivity keeps the log beside the copy, so that of a session-only list stays in memory.
// Only the list's run may call it.
func (l *Library) logActivity(e *entry, latest Activity) {
	l.logRefresh(e, latest)
	log := append([]Activity{latest}, l.activityOf(e)...)
	// A refresh does not fail for want of its line in the log.
	_ = l.storeOf(e).SaveNote(e.id, activityNote, log[:min(len(log), activityPerList)])
}

// activityOf returns a list's log, newest first. One that cannot be read is begun again.
func (l *Library) activityOf(e *entry) (log []Activity) {
	if _, err := l.storeOf(e).LoadNote(e.id, activityNote, &log); err != nil {
		return nil
	}
	return log
}

// Activity returns the latest refreshes of all lists, newest first.
func (l *Library) Activity(ctx context.Context) ([]ListActivity, error) {
	log := []ListActivity{}
	err := l.eachList(ctx, func(e *entry, saved savedList) error {
		for _, activity := range l.activityOf(e) {
			log = append(log, ListActivity{ListID: e.id, ListName: saved.Name, Activity: activity})
		}
		return nil
	})
	slices.SortStableFunc(log, func(a, b ListActivity) int { return b.StartedAt.Compare(a.StartedAt) })
	return log, err
}
