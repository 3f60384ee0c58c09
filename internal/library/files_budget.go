package library

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"satchel/internal/store"
	"satchel/internal/webcache"
)

// fileUsage is what a store's caches hold. One that cannot be read counts as empty, so that it can still be cleared.
type fileUsage map[string]webcache.Usage

func (l *Library) fileUsageOf(copies *store.Store) fileUsage {
	storage, err := l.webcacheOf(copies)
	if err != nil {
		return nil
	}
	return storage.Usage()
}

func (u fileUsage) total() (bytes, kept int64) {
	for _, usage := range u {
		bytes, kept = bytes+usage.Bytes, kept+usage.PinnedBytes
	}
	return bytes, kept
}

func (u fileUsage) notice(budget int64) string {
	_, kept := u.total()
	if kept <= budget {
		return ""
	}
	return fmt.Sprintf("The files you asked to keep take %s, which is more than the %s set aside for files. They all stay, "+
		"but other files that you open are not kept. Set more room aside, or keep fewer.", humanize.Bytes(uint64(kept)), humanize.Bytes(uint64(budget)))
}

// reviewBudget gives a notice to each list whose kept files help to exceed the budget.
func (l *Library) reviewBudget() {
	budget, usages := l.Preferences().FileBudget, map[*store.Store]fileUsage{}
	for _, e := range l.allEntries() {
		copies, notice := l.storeOf(e), ""
		if usages[copies] == nil {
			usages[copies] = l.fileUsageOf(copies)
		}
		if usage := usages[copies]; usage[filesCache(e.id)].PinnedBytes > 0 {
			notice = usage.notice(budget)
		}
		l.mu.Lock()
		isNew := e.files.notice != notice
		e.files.notice = notice
		l.mu.Unlock()
		if isNew {
			l.sequence.bump()
		}
	}
}

// applyBudget evicts at once what a smaller budget has no room for.
func (l *Library) applyBudget() (err error) {
	defer l.reviewBudget()
	l.memory.mu.Lock()
	stores := []*store.Store{l.store, l.memory.store}
	l.memory.mu.Unlock()
	for _, copies := range stores {
		if copies == nil {
			continue
		}
		storage, failure := l.webcacheOf(copies)
		if failure == nil {
			failure = storage.SetBudget(l.Preferences().FileBudget)
		}
		err = errors.Join(err, failure)
	}
	return err
}
