package library

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/store"
	"satchel/internal/webcache"
)

// fileWorkers is low, since nobody is waiting and the source has other users.
const fileWorkers = 2

// fileState is what is known of a list's files in this process. Library.mu guards it.
type fileState struct {
	// stop and done belong to the latest round of tending.
	stop     context.CancelFunc
	done     chan struct{}
	progress *FilesProgress
	failures map[FileRef]*list.Problem
	notice   string
}

// tendAnew has a list's files follow its rows, in place of any round under way. The caller must be between begin and done.
func (l *Library) tendAnew(e *entry) {
	ctx, stop := context.WithCancel(l.lifetime)
	done := make(chan struct{})
	l.mu.Lock()
	earlier := e.files
	e.files.stop, e.files.done = stop, done
	l.mu.Unlock()
	l.work.Go(func() {
		defer close(done)
		defer stop()
		earlier.halt()
		if err := l.tendFiles(ctx, e); err != nil && ctx.Err() == nil {
			l.reportFiles(e, func(p *FilesProgress) { p.Problem = list.AsProblem(err) })
		}
	})
}

func (f fileState) halt() {
	if f.stop != nil {
		f.stop()
		<-f.done
	}
}

func (l *Library) fileStateOf(e *entry) fileState {
	l.mu.Lock()
	defer l.mu.Unlock()
	return e.files
}

// WaitForFiles returns a list's status once its files have followed its rows.
func (l *Library) WaitForFiles(ctx context.Context, name string) (status Status, err error) {
	err = l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		for awaited := (chan struct{})(nil); awaited != l.fileStateOf(e).done; {
			awaited = l.fileStateOf(e).done
			if err := await(ctx, awaited); err != nil {
				return err
			}
		}
		status = l.status(e)
		return nil
	})
	return status, err
}

// reportFiles replaces the progress, so that a status may share it.
func (l *Library) reportFiles(e *entry, change func(*FilesProgress)) {
	l.mu.Lock()
	progress := *cmp.Or(e.files.progress, &FilesProgress{})
	change(&progress)
	e.files.progress = &progress
	l.mu.Unlock()
	l.sequence.bumpSoon()
}

// round is one comparison of a list's files with its rows.
type round struct {
	*shelf
	known map[string]fileNote
	// listed holds the keys of the files that may stay, and waiting those that need permission.
	listed, waiting map[string]bool
	// before holds the keys of the files that were stored when the round began.
	before  map[string]bool
	errands []fileErrand
	skipped int
	isWhole bool
}

func (l *Library) tendFiles(ctx context.Context, e *entry) error {
	l.mu.Lock()
	e.files.progress = nil
	keep := e.Files.inForce().Keep
	l.mu.Unlock()
	storage, err := l.webcacheOf(l.storeOf(e))
	if err != nil || keep != KeepAll && !storage.Has(filesCache(e.id)) {
		return err
	}
	if keep == KeepNone {
		return l.dropFiles(e, l.storeOf(e))
	}
	defer l.reviewBudget()
	r, err := l.planFiles(ctx, e)
	if err == nil && r.isWhole {
		err = r.dropUnlisted()
	}
	// Pinning comes first, so that what is about to be fetched evicts nothing that is to stay.
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if err := r.pin(); err != nil || len(r.errands)+len(r.waiting)+r.skipped == 0 {
		return err
	}
	l.reportFiles(e, func(p *FilesProgress) {
		*p = FilesProgress{Running: true, Total: len(r.errands) + r.skipped, Done: r.skipped, Skipped: r.skipped, Waiting: len(r.waiting)}
	})
	defer l.reportFiles(e, func(p *FilesProgress) { p.Running = false })
	l.runErrands(ctx, r.errands)
	return nil
}

func (l *Library) planFiles(ctx context.Context, e *entry) (*round, error) {
	s, err := l.shelfOf(e)
	if err != nil {
		return nil, err
	}
	r := &round{shelf: s, known: map[string]fileNote{}, listed: map[string]bool{}, waiting: map[string]bool{}, before: map[string]bool{}}
	held, err := s.files.Keys(nil, webcache.Options{})
	if err != nil {
		return nil, err
	}
	for _, stored := range held {
		r.before[keyOfAddress(stored.Request.URL)] = true
	}
	err = s.notes.Each(nil, func(key, text []byte) {
		var note fileNote
		_ = json.Unmarshal(text, &note) // A damaged note only has its file checked again.
		r.known[string(key)] = note
	})
	if err != nil {
		return nil, err
	}
	return r, l.withVersion(ctx, e.id, func(ctx context.Context, version *store.Version) error {
		// While an earlier copy is kept, so are its files.
		r.isWhole = version.Meta().Complete && !l.hasEarlierCopy(e)
		if s.settings.Keep != KeepAll && len(held)+len(r.known) == 0 {
			r.isWhole = false // There is nothing to compare, so the rows are not read.
			return nil
		}
		return eachFile(ctx, version, func(file listedFile) error { return r.consider(e, version, file) })
	})
}

// consider decides what one file needs. A file that several rows name follows the first.
func (r *round) consider(e *entry, version *store.Version, file listedFile) error {
	key, keepsAll := file.key(), r.settings.Keep == KeepAll
	note, isKnown := r.known[key]
	isStored := r.before[key]
	if r.listed[key] || !isKnown && !isStored && !keepsAll {
		return nil
	}
	if r.missingPermission(file, note.Via...) != "" {
		if keepsAll {
			r.waiting[key] = true
		}
		return nil
	}
	r.listed[key] = true
	delete(r.waiting, key)
	stamp, err := rowStamp(version, file.row)
	switch isSame := isKnown && stamp == note.Row; {
	case err != nil || isSame && isStored:
	case isSame && keepsAll && note.Over >= r.settings.UpToBytes:
		r.skipped++
	case isStored || keepsAll || note.ByHand:
		r.errands = append(r.errands, fileErrand{r.shelf, e, file, stamp})
	case !isSame:
		delete(r.listed, key) // The file was evicted, and its thumbnails may now be wrong.
	}
	return err
}

// dropUnlisted spares what was stored after the round began, which the next round judges.
func (r *round) dropUnlisted() error {
	var gone []store.Entry
	for key := range r.known {
		if !r.listed[key] {
			gone = append(gone, store.Entry{Key: []byte(key)})
		}
	}
	isGone := func(key string) bool {
		_, isKnown := r.known[key]
		return !r.listed[key] && (isKnown || r.before[key])
	}
	err := errors.Join(
		r.files.DeleteFunc(func(stored webcache.Entry) bool { return isGone(keyOfAddress(stored.Request.URL)) }),
		r.thumbnails.DeleteFunc(func(stored webcache.Entry) bool { return isGone(path.Base(path.Dir(stored.Request.URL))) }),
	)
	if err != nil || len(gone) == 0 {
		return err
	}
	return r.notes.Write(gone...)
}

func (r *round) pin() error {
	return r.files.PinFunc(func(stored webcache.Entry) bool {
		key := keyOfAddress(stored.Request.URL)
		return r.known[key].ByHand || r.keepsUnasked(stored.Size) || stored.Pinned && !r.before[key]
	})
}

// endsOrigin holds the causes after which asking the same server for more files would only pester it.
var endsOrigin = []list.Cause{list.Unreachable, list.NeedsSignIn, list.Throttled, list.Certificate, list.Storage}

func (l *Library) runErrands(ctx context.Context, errands []fileErrand) {
	var (
		workers errgroup.Group
		ended   sync.Map
	)
	workers.SetLimit(fileWorkers)
	for _, errand := range errands {
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() error {
			origin, size := fetch.OriginOf(errand.file.Address), int64(0)
			earlier, _ := ended.Load(origin)
			err, _ := earlier.(error)
			if err == nil {
				size, err = l.runErrand(ctx, errand)
			}
			if slices.Contains(endsOrigin, list.CauseOf(err)) {
				ended.Store(origin, err)
			}
			if ctx.Err() == nil {
				l.reportFiles(errand.entry, func(p *FilesProgress) { p.count(size, err) })
			}
			return nil
		})
	}
	_ = workers.Wait() // Failures are in the progress.
}

func (l *Library) runErrand(ctx context.Context, errand fileErrand) (size int64, _ error) {
	key := errand.file.key()
	options := webcache.FetchOptions{Revalidate: true, Pin: errand.note(key).ByHand}
	if _, isStored := errand.stored(errand.file); !isStored && !options.Pin {
		options.Pin, options.MaxBytes = errand.settings.Keep == KeepAll, errand.settings.UpToBytes
	}
	response, err := l.fetchFile(ctx, errand, options)
	if errors.Is(err, webcache.ErrTooLarge) {
		return 0, cmp.Or(errand.dropThumbnails(key), errand.setNote(key, fileNote{Row: errand.stamp, Over: options.MaxBytes}), err)
	}
	if err != nil {
		return 0, err
	}
	return response.Size, cmp.Or(response.Close(), response.Stale)
}

func (p *FilesProgress) count(size int64, err error) {
	if _, needsPermission := errors.AsType[*fetch.NotAllowedError](err); needsPermission {
		p.Total, p.Waiting = p.Total-1, p.Waiting+1
		return
	}
	switch p.Done++; {
	case err == nil:
		p.Bytes += size
	case errors.Is(err, webcache.ErrTooLarge):
		p.Skipped++
	default:
		p.Failed, p.Problem = p.Failed+1, cmp.Or(p.Problem, list.AsProblem(err))
	}
}
