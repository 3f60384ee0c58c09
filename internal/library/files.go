package library

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/shell"
	"satchel/internal/source/protocols"
	"satchel/internal/store"
	"satchel/internal/thumbnail"
	"satchel/internal/webcache"
)

// fileErrand is one file of one list, ready to be fetched.
type fileErrand struct {
	*shelf
	entry *entry
	file  listedFile
	stamp uint64
}

func (l *Library) withShelf(ctx context.Context, name string, use func(context.Context, *entry, *shelf) error) error {
	name, _ = l.splitHistory(name)
	return l.withList(ctx, name, func(ctx context.Context, e *entry) error {
		s, err := l.shelfOf(e)
		if err != nil {
			return err
		}
		return use(ctx, e, s)
	})
}

// withFile runs use for a file that the list really has, and that its column may fetch.
func (l *Library) withFile(ctx context.Context, name string, ref FileRef, use func(context.Context, fileErrand) error) error {
	return l.withShelf(ctx, name, func(ctx context.Context, e *entry, s *shelf) error {
		errand := fileErrand{shelf: s, entry: e}
		err := l.withVersion(ctx, e.id, func(_ context.Context, version *store.Version) (err error) {
			if errand.file, err = findFile(version, ref); err == nil {
				errand.stamp, err = rowStamp(version, errand.file.row)
			}
			return err
		})
		if err != nil {
			return err
		}
		if origin := s.missingPermission(errand.file); origin != "" {
			return fetch.NotAllowed(origin)
		}
		return use(ctx, errand)
	})
}

// FileStatuses tells how each file stands, with no request to any source.
func (l *Library) FileStatuses(ctx context.Context, name string, refs []FileRef) ([]FileStatus, error) {
	statuses := make([]FileStatus, len(refs))
	return statuses, l.withShelf(ctx, name, func(ctx context.Context, e *entry, s *shelf) error {
		return l.withVersion(ctx, e.id, func(_ context.Context, version *store.Version) error {
			for i, ref := range refs {
				if file, err := findFile(version, ref); err != nil {
					statuses[i] = FileStatus{State: FileFailed, Problem: list.AsProblem(err)}
				} else {
					statuses[i] = l.fileStatus(e, s, file)
				}
			}
			return nil
		})
	})
}

func (l *Library) fileStatus(e *entry, s *shelf, file listedFile) FileStatus {
	status := FileStatus{State: FileRemote, Name: file.name, CanOpen: shell.CanOpen(file.name), IsPicture: file.isPicture}
	l.mu.Lock()
	status.Problem = e.files.failures[file.FileRef]
	l.mu.Unlock()
	var via []string
	if status.Problem != nil {
		if refusal, found := errors.AsType[*fetch.NotAllowedError](status.Problem); found {
			via, status.Problem = []string{refusal.Origin}, nil
		}
	}
	stored, isStored := s.stored(file)
	if isStored {
		via = nil
	}
	switch status.Origin = s.missingPermission(file, via...); {
	case status.Origin != "":
		status.State, status.Problem = FileNeedsPermission, fetch.NotAllowed(status.Origin)
	case isStored:
		status.State, status.Bytes = FileStored, stored.Size
	case status.Problem != nil:
		status.State = FileFailed
	}
	return status
}

// fetchFile asks the source, and notes how that went. The caller closes the response.
func (l *Library) fetchFile(ctx context.Context, errand fileErrand, options webcache.FetchOptions) (*webcache.Response, error) {
	file, key := errand.file, errand.file.key()
	var via []string
	client, err := protocols.FileClient(l.pool, errand.definition, file.Address, fetch.FileRules{Home: errand.home, MayVisit: func(origin string) bool {
		via = append(via, origin)
		return errand.allows(file.Column, origin)
	}})
	if err != nil {
		return nil, err
	}
	response, err := errand.files.Fetch(ctx, client, file.request(), options)
	err = aboutFile(err, file)
	failure := err
	if err == nil {
		failure = aboutFile(response.Stale, file)
	}
	if ctx.Err() == nil && !errors.Is(failure, fetch.ErrWorkingOffline) && !errors.Is(failure, webcache.ErrTooLarge) {
		l.noteFailure(errand.entry, file.FileRef, list.AsProblem(failure))
	}
	if failure != nil {
		return response, err
	}
	if errand.settings.Keep == KeepNone {
		_, err = errand.files.Delete(file.request(), webcache.Options{}) // The response stays readable.
	} else {
		note := fileNote{Row: errand.stamp, ByHand: errand.note(key).ByHand, Via: slices.Compact(via)}
		err = errors.Join(errand.dropThumbnails(key), errand.setNote(key, note))
	}
	if err != nil {
		return nil, errors.Join(err, response.Close())
	}
	return response, nil
}

// aboutFile rewords the refusals that would otherwise speak of a list.
func aboutFile(err error, file listedFile) error {
	switch status := fetch.StatusOf(err); status {
	case http.StatusNotFound, http.StatusGone:
		return list.Problemf(list.Gone, "%s does not have the file “%s” (%d). It may have been moved or deleted; refresh the list.", file.url.Host, file.name, status).Because(err)
	case http.StatusForbidden:
		if list.CauseOf(err) == list.Denied {
			return list.Problemf(list.Denied, "%s does not permit you to read the file “%s” (%d). Ask its owner for access.", file.url.Host, file.name, status).Because(err)
		}
	}
	return err
}

func (l *Library) noteFailure(e *entry, ref FileRef, problem *list.Problem) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e.files.failures == nil {
		e.files.failures = map[FileRef]*list.Problem{}
	}
	if delete(e.files.failures, ref); problem != nil {
		e.files.failures[ref] = problem
	}
}

// withContent never waits for the network when the file is here: keeping it current is the refresh's work.
func (l *Library) withContent(ctx context.Context, errand fileErrand, use func(*webcache.Response) error) error {
	response, err := errand.files.Match(errand.file.request(), webcache.Options{})
	if response == nil {
		response, err = l.fetchFile(ctx, errand, webcache.FetchOptions{})
	}
	if err != nil {
		return err
	}
	defer func() { _ = response.Close() }()
	return use(response)
}

// ReadFile gives use a file's content, fetching it if it is not here.
func (l *Library) ReadFile(ctx context.Context, name string, ref FileRef, use func(FileContent) error) error {
	return l.withFile(ctx, name, ref, func(ctx context.Context, errand fileErrand) error {
		return l.withContent(ctx, errand, func(response *webcache.Response) error {
			return use(FileContent{Name: errand.file.name, Size: response.Size, Body: response})
		})
	})
}

// KeepFile fetches a file now, and spares it from eviction for as long as its row has it.
func (l *Library) KeepFile(ctx context.Context, name string, ref FileRef) (status FileStatus, err error) {
	err = l.withFile(ctx, name, ref, func(ctx context.Context, errand fileErrand) error {
		if errand.settings.Keep == KeepNone {
			return list.Problemf(list.Invalid, "This list is set to keep no files. Change “Keep files offline” in its settings.")
		}
		defer l.reviewBudget()
		response, err := l.fetchFile(ctx, errand, webcache.FetchOptions{Pin: true})
		if err != nil {
			return err
		}
		key := errand.file.key()
		note := errand.note(key)
		note.ByHand, status = true, l.fileStatus(errand.entry, errand.shelf, errand.file)
		return errors.Join(response.Close(), errand.setNote(key, note), errand.files.PinFunc(func(stored webcache.Entry) bool {
			return stored.Pinned || stored.Request.URL == response.Request.URL
		}))
	})
	return status, err
}

// Thumbnail returns a small PNG or JPEG of a picture, whose longer side is at most thumbnail.Side(size).
func (l *Library) Thumbnail(ctx context.Context, name string, ref FileRef, size int) (picture []byte, err error) {
	err = l.withFile(ctx, name, ref, func(ctx context.Context, errand fileErrand) error {
		if !errand.file.isPicture {
			return list.Problemf(list.Invalid, "“%s” is not a picture that Satchel shows. Save it to look at it.", errand.file.name)
		}
		side := thumbnail.Side(size)
		request := thumbnailRequest(errand.file.key(), side)
		if made, _ := errand.thumbnails.Match(request, webcache.Options{}); made != nil {
			picture, err = io.ReadAll(made)
			if errors.Join(err, made.Close()) == nil {
				return nil
			}
		}
		return l.withContent(ctx, errand, func(response *webcache.Response) error {
			if picture, err = thumbnail.Make(response, side); err == nil && errand.settings.Keep != KeepNone {
				_ = errand.thumbnails.Put(request, http.StatusOK, http.Header{}, bytes.NewReader(picture)) // With no room it is made again.
			}
			return err
		})
	})
	return picture, err
}
