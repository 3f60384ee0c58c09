package library

import (
	"context"

	"satchel/internal/store"
)

// Storage is the room that the library takes.
type Storage struct {
	Dir string `json:"dir"`
	// BytesOnDisk is what the whole data folder takes, by the file system's count.
	BytesOnDisk int64         `json:"bytesOnDisk"`
	Lists       []ListStorage `json:"lists"`
	// FileBytes is what all files and cached responses take on disk, and KeptFileBytes the part that is never evicted.
	FileBytes     int64 `json:"fileBytes"`
	KeptFileBytes int64 `json:"keptFileBytes"`
	FileBudget    int64 `json:"fileBudget"`
	// FileNotice is set when what the person asked to keep exceeds the budget.
	FileNotice string `json:"fileNotice,omitempty"`
}

// ListStorage is the room that one list takes: in memory, if it is session-only.
type ListStorage struct {
	ID           string `json:"id"`
	Name         string `json:"name"`
	Rows         int    `json:"rows"`
	Bytes        int64  `json:"bytes"`
	HistoryBytes int64  `json:"historyBytes"`
	Files        int    `json:"files"`
	FileBytes    int64  `json:"fileBytes"`
	SessionOnly  bool   `json:"sessionOnly"`
}

// Storage measures the data folder and each list.
func (l *Library) Storage(ctx context.Context) (Storage, error) {
	storage := Storage{Dir: l.dir, BytesOnDisk: folderBytes(l.dir), Lists: []ListStorage{}, FileBudget: l.Preferences().FileBudget}
	onDisk := l.fileUsageOf(l.store)
	storage.FileBytes, storage.KeptFileBytes = onDisk.total()
	storage.FileNotice = onDisk.notice(storage.FileBudget)
	err := l.eachList(ctx, func(e *entry, saved savedList) error {
		copies, files := l.storeOf(e), onDisk
		if copies != l.store {
			files = l.fileUsageOf(copies)
		}
		// A damaged copy is listed as empty, so that it can still be cleared.
		rows, _ := copies.Summary(e.id)
		history, _ := copies.Summary(store.HistoryID(e.id))
		storage.Lists = append(storage.Lists, ListStorage{
			ID: e.id, Name: saved.Name, Rows: rows.Rows, Bytes: rows.Bytes, HistoryBytes: history.Bytes, SessionOnly: copies != l.store,
			Files: files[filesCache(e.id)].Entries, FileBytes: files[filesCache(e.id)].Bytes + files[thumbnailsCache(e.id)].Bytes,
		})
		return nil
	})
	return storage, err
}

// ClearAll drops every list's copy and keeps the definitions.
func (l *Library) ClearAll(ctx context.Context) error {
	return l.eachList(ctx, func(e *entry, _ savedList) error { return l.Clear(ctx, e.id) })
}
