package library

import (
	"cmp"
	"context"
	"slices"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

// Which of a list's files are kept offline.
const (
	KeepNone   = "none"
	KeepOpened = "opened"
	KeepAll    = "all"
)

const usualLargestFile = 25_000_000

// FileSettings says which of a list's files are kept. In a change, what is left out stays.
type FileSettings struct {
	Keep      string `json:"keep,omitempty" enum:"none,opened,all"`
	UpToBytes int64  `json:"upToBytes,omitempty" doc:"The largest file that is fetched unasked when all are kept"`
	// Allowed is replaced, never altered.
	Allowed map[string][]string `json:"allowed,omitempty" doc:"The other origins that each column's files may come from. A change replaces those of the columns it names"`
}

// FilesInForce is FileSettings with the defaults filled in.
type FilesInForce struct {
	Keep      string              `json:"keep" enum:"none,opened,all"`
	UpToBytes int64               `json:"upToBytes" doc:"The largest file that is fetched unasked when all are kept"`
	Allowed   map[string][]string `json:"allowed"`
}

func (s FileSettings) inForce() FilesInForce {
	return FilesInForce{cmp.Or(s.Keep, KeepOpened), cmp.Or(s.UpToBytes, usualLargestFile), merged(s.Allowed, nil)}
}

func (s *FileSettings) check() error {
	if s == nil {
		return nil
	}
	if !slices.Contains([]string{"", KeepNone, KeepOpened, KeepAll}, s.Keep) || s.UpToBytes < 0 {
		return list.Problemf(list.Invalid, "Satchel cannot keep files in that way. Choose none, opened, or all up to a size above zero.")
	}
	for _, origins := range s.Allowed {
		for _, origin := range origins {
			if fetch.OriginOf(origin) == "" {
				return list.Problemf(list.Invalid, "“%s” is not a site. Give one such as https://pictures.example.com.", origin)
			}
		}
	}
	return nil
}

func (s FileSettings) with(changes *FileSettings) FileSettings {
	if changes == nil {
		return s
	}
	s = FileSettings{cmp.Or(changes.Keep, s.Keep), cmp.Or(changes.UpToBytes, s.UpToBytes), merged(s.Allowed, nil)}
	for column, given := range changes.Allowed {
		delete(s.Allowed, column)
		for _, address := range given {
			if origin := fetch.OriginOf(address); !slices.Contains(s.Allowed[column], origin) {
				s.Allowed[column] = append(s.Allowed[column], origin)
			}
		}
	}
	return s
}

// byColumnID finds the columns that a change names. One in earlier stands while its column is away.
func (s *FileSettings) byColumnID(earlier FileSettings, columns []list.Column) (*FileSettings, error) {
	if s == nil {
		return nil, nil
	}
	found := *s
	var err error
	found.Allowed, err = keyedByID(s.Allowed, earlier.Allowed, columns)
	return &found, err
}

// FilePermission allows a column's files to come from another origin, or takes that back.
type FilePermission struct {
	Column  string `json:"column"`
	Origin  string `json:"origin"`
	Allowed bool   `json:"allowed"`
}

// AllowFiles saves a permission. Taking one back deletes the files that came from that origin.
func (l *Library) AllowFiles(ctx context.Context, name string, permission FilePermission) error {
	name, _ = l.splitHistory(name)
	return l.amendFiles(ctx, name, func(e *entry) error {
		change := &FileSettings{Allowed: map[string][]string{permission.Column: {permission.Origin}}}
		columns, err := l.storedColumns(e)
		if err = cmp.Or(err, change.check()); err == nil {
			change, err = change.byColumnID(e.Files, columns)
		}
		if err != nil {
			return err
		}
		for column := range change.Allowed {
			origin := fetch.OriginOf(permission.Origin)
			origins := slices.DeleteFunc(slices.Clone(e.Files.Allowed[column]), func(other string) bool { return other == origin })
			if permission.Allowed {
				origins = append(origins, origin)
			}
			change.Allowed[column] = origins
		}
		e.Files = e.Files.with(change)
		return nil
	})
}

// amendFiles is amend for a change that bears on which files a list has.
func (l *Library) amendFiles(ctx context.Context, name string, change func(*entry) error) error {
	if err := l.amend(ctx, name, change); err != nil {
		return err
	}
	return l.withList(ctx, name, func(_ context.Context, e *entry) error {
		l.tendAnew(e)
		return nil
	})
}
