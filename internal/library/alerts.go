package library

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"satchel/internal/store"
)

const alertsNote = "alerts"

// The kinds of alert.
const (
	alertStore    = "store"
	alertSettings = "settings"
	alertViews    = "views"
	// AlertLowDisk ends by itself, and cannot be dismissed.
	AlertLowDisk = "low-disk"
)

// Alert is something to know that concerns all lists.
type Alert struct {
	Kind    string `json:"kind" enum:"store,settings,views,low-disk"`
	Title   string `json:"title"`
	Message string `json:"message"`
}

func (a Alert) String() string { return a.Title + " " + a.Message }

// alerts outlast the process, since the one that mends something may have no window to say so in.
type alerts struct {
	mu           sync.Mutex
	standing     []Alert
	atOpening    []Alert
	wasLowOnDisk atomic.Bool
}

func (l *Library) loadAlerts() {
	_, _ = l.store.LoadNote(ownNotes, alertsNote, &l.alerts.standing) // The doctor still finds what was set aside.
	aside := l.store.SetAside()
	if aside == "" {
		return
	}
	message := "They were set aside, not deleted, in " + aside + ". Your lists are still here, and each is copied again at its next refresh."
	if l.store.IsEncrypted() {
		message += " Your saved views were encrypted with the copies, and have to be made again."
	}
	l.raise(Alert{alertStore, "The copies on this computer could not be opened.", message})
}

// raise is called only while the library opens.
func (l *Library) raise(alert Alert) {
	l.log.Warn("recovered", "what", alert.Kind)
	l.alerts.atOpening = append(l.alerts.atOpening, alert)
	l.replaceAlert(alert.Kind, alert)
}

func (l *Library) replaceAlert(kind string, with ...Alert) {
	l.alerts.mu.Lock()
	defer l.alerts.mu.Unlock()
	l.alerts.standing = append(slices.DeleteFunc(l.alerts.standing, func(a Alert) bool { return a.Kind == kind }), with...)
	_ = l.store.SaveNote(ownNotes, alertsNote, l.alerts.standing) // On a full disk it holds for this run.
	l.sequence.bump()
}

// Recoveries returns what had to be mended for the library to open this time.
func (l *Library) Recoveries() []Alert { return l.alerts.atOpening }

// Dismiss notes that the person has read the alert of this kind.
func (l *Library) Dismiss(ctx context.Context, kind string) error {
	_, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	l.replaceAlert(kind)
	return nil
}

func (l *Library) currentAlerts() []Alert {
	l.alerts.mu.Lock()
	defer l.alerts.mu.Unlock()
	current := append([]Alert{}, l.alerts.standing...)
	if free := l.freeBytes(); free < store.RoomToCopy {
		current = append(current, Alert{AlertLowDisk, "The disk is nearly full.", "You can still browse your lists. " + lowDiskAdvice(free)})
	}
	return current
}

func lowDiskAdvice(free int64) string {
	return fmt.Sprintf("Refreshing needs %s free, and there is %s. Free some space, or clear a list.", humanize.Bytes(store.RoomToCopy), humanize.Bytes(uint64(free)))
}

// watchDisk tells the page when other programs have filled the disk, or made room.
func (l *Library) watchDisk() {
	if isLow := l.freeBytes() < store.RoomToCopy; l.alerts.wasLowOnDisk.Swap(isLow) != isLow {
		l.log.Warn("disk", "low", isLow)
		l.sequence.bump()
	}
}
