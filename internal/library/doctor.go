package library

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"satchel/internal/list"
	"satchel/internal/logging"
	"satchel/internal/store"
	"satchel/internal/webcache"
)

// How much a finding matters.
const (
	LevelOK      = "ok"
	LevelWarning = "warning"
	LevelProblem = "problem"
)

// Finding is the result of one check.
type Finding struct {
	Check   string `json:"check"`
	Level   string `json:"level" enum:"ok,warning,problem"`
	Message string `json:"message"`
	// Advice is what to do, unless all is well.
	Advice string `json:"advice,omitempty"`
}

// Diagnosis is all that the doctor found.
type Diagnosis struct {
	// Healthy is set when no finding is a problem.
	Healthy  bool      `json:"healthy"`
	Findings []Finding `json:"findings"`
	Log      string    `json:"log"`
}

func diagnosis(dir string, more ...Finding) Diagnosis {
	findings := slices.Concat(checkFolder(dir), checkSettings(dir), checkSetAside(dir), more)
	isIll := slices.ContainsFunc(findings, func(f Finding) bool { return f.Level == LevelProblem })
	return Diagnosis{Healthy: !isIll, Findings: findings, Log: logging.Path(dir)}
}

// DiagnoseClosed checks what it can of a library that failed to open for this reason.
func DiagnoseClosed(dir string, why error) Diagnosis {
	check := "copies"
	if errors.Is(why, ErrNoKey) {
		check = "keychain"
	}
	return diagnosis(dir, Finding{check, LevelProblem, "Satchel cannot open your lists, so they were not checked.", list.AsProblem(why).Message})
}

// Diagnose reads all that is stored. It makes no request. A list that it finds damaged is marked so.
func (l *Library) Diagnose(ctx context.Context) (Diagnosis, error) {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return Diagnosis{}, err
	}
	defer done()
	findings := []Finding{l.checkSpace()}
	owners := map[string]string{}
	err = l.eachList(ctx, func(e *entry, saved savedList) error {
		owners[filesCache(e.id)], owners[thumbnailsCache(e.id)] = saved.Name, saved.Name
		findings = append(findings, l.checkList(ctx, e, saved.Name)...)
		return nil
	})
	findings = slices.Concat(findings, l.checkFiles(ctx, owners), l.checkKeychain())
	l.noticeDamage()
	if ctx.Err() != nil {
		return Diagnosis{}, stopped(ctx.Err())
	}
	return diagnosis(l.dir, findings...), err
}

// noticeDamage has the page show, and the schedule mend, what a read has come upon.
func (l *Library) noticeDamage() {
	l.sequence.bump()
	l.schedule.rouse()
}

func (l *Library) checkSpace() Finding {
	free := l.freeBytes()
	if free < store.RoomToCopy {
		return Finding{"free space", LevelProblem, "The disk is nearly full.", lowDiskAdvice(free)}
	}
	return Finding{"free space", LevelOK, humanize.Bytes(uint64(free)) + " is free.", ""}
}

func (l *Library) checkList(ctx context.Context, e *entry, name string) (findings []Finding) {
	copies := l.storeOf(e)
	add := func(level, message, advice string) {
		findings = append(findings, Finding{"list " + name, level, message, advice})
	}
	err := copies.Verify(ctx, e.id)
	status := l.status(e)
	switch {
	case status.Damaged:
		l.log.Warn("damaged", "list", e.id)
		add(LevelProblem, "Part of the copy is damaged.", fmt.Sprintf("With a network, run: satchel refresh %q", name))
	case err != nil:
		add(LevelProblem, "The copy could not be read.", list.AsProblem(err).Message)
	case status.Complete:
		add(LevelOK, "Every block is intact: "+CountRows(status.Rows)+".", "")
	case status.SessionOnly:
		add(LevelOK, "It is kept only while Satchel runs.", "")
	default:
		add(LevelWarning, "There is no complete copy.", fmt.Sprintf("With a network, run: satchel refresh %q", name))
	}
	if copies.Verify(ctx, store.HistoryID(e.id)) != nil {
		add(LevelProblem, "Its history of changes is damaged.", fmt.Sprintf("To begin it again, run: satchel refresh %q --full", name))
	}
	if status.Previous != nil {
		add(LevelWarning, "A refresh removed more than half of it.", fmt.Sprintf("To go back, run: satchel restore %q (or add --keep-new)", name))
	}
	return findings
}

// checkFiles takes the names of the lists that caches belong to.
func (l *Library) checkFiles(ctx context.Context, owners map[string]string) (findings []Finding) {
	storage, err := l.webcacheOf(l.store)
	if err != nil {
		return []Finding{{"files", LevelProblem, "The index of stored files could not be read.", list.AsProblem(err).Message}}
	}
	total := 0
	for _, name := range storage.Names() {
		read, broken := readThrough(ctx, storage.Lookup(name))
		if total += read; broken == 0 {
			continue
		}
		owner, advice := owners[name], "With a network, run “satchel clear” and then “satchel refresh” for that list."
		if owner == "" {
			owner, advice = name[min(len(ownCachePrefix), len(name)):], "Store its addresses again with “satchel cache add”."
		}
		findings = append(findings, Finding{"files", LevelProblem, fmt.Sprintf("“%s” has %s.", owner, english.Plural(broken, "damaged file", "")), advice})
	}
	if findings == nil {
		return []Finding{{"files", LevelOK, english.Plural(total, "stored file", "") + " read, none damaged.", ""}}
	}
	return findings
}

// readThrough has the cache compare every chunk with its checksum.
func readThrough(ctx context.Context, cache *webcache.Cache) (read, broken int) {
	if cache == nil {
		return 0, 0
	}
	responses, _ := cache.MatchAll(nil, webcache.Options{}) // Only a request can be refused.
	for _, response := range responses {
		if ctx.Err() == nil {
			if _, err := io.Copy(io.Discard, response); err != nil {
				broken++
			}
		}
		_ = response.Close()
	}
	return len(responses), broken
}

// checkKeychain asks only for the secrets of accounts. An encrypted store that is open has had its key.
func (l *Library) checkKeychain() (findings []Finding) {
	if l.store.IsEncrypted() {
		findings = append(findings, Finding{"keychain", LevelOK, "It gave the key to the encrypted copies.", ""})
	}
	l.mu.Lock()
	accounts := l.accounts
	l.mu.Unlock()
	for _, a := range accounts {
		if !a.secret.isInKeychain() {
			continue
		}
		switch secret, err := l.keychain().Get(a.Origin); {
		case err != nil:
			return append(findings, Finding{"keychain", LevelProblem, "It is locked or out of reach.", "Unlock it, and start Satchel again."})
		case secret == "" || !l.keychain().IsLasting():
			findings = append(findings, Finding{"keychain", LevelWarning, "It does not keep the sign-in for " + a.Origin + ".", "When asked to, run: satchel sign-in " + a.Origin})
		default:
			findings = append(findings, Finding{"keychain", LevelOK, "It holds the sign-in for " + a.Origin + ".", ""})
		}
	}
	return findings
}
