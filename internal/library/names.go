package library

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"satchel/internal/list"
)

const longestName = 120

// tidyName gives a name single spaces and no control characters.
func tidyName(name string) string {
	words := strings.FieldsFunc(norm.NFC.String(strings.ToValidUTF8(name, " ")), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
	})
	return strings.Join(words, " ")
}

func (l *Library) find(name string) (*entry, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e := l.named(name); e != nil {
		return e, nil
	}
	return nil, list.Problemf(list.NotFound, "There is no list called “%s”. %s", name, l.suggestion(name))
}

// named returns the list with this ID or name, in any case, or nil. mu must be held.
func (l *Library) named(name string) *entry {
	name = tidyName(name)
	for _, e := range l.entries {
		if e.id == name || strings.EqualFold(e.Name, name) {
			return e
		}
	}
	return nil
}

func (l *Library) suggestion(typed string) string {
	if len(l.entries) == 0 {
		return "Add a list first."
	}
	typed = strings.ToLower(typed)
	distance := func(e *entry) int {
		name := strings.ToLower(e.Name)
		if typed != "" && strings.Contains(name, typed) {
			return 1
		}
		return levenshtein.ComputeDistance(typed, name)
	}
	nearest := slices.MinFunc(l.entries, func(a, b *entry) int { return distance(a) - distance(b) })
	if distance(nearest) <= max(2, utf8.RuneCountInString(typed)/3) {
		return fmt.Sprintf("Did you mean “%s”?", nearest.Name)
	}
	names := make([]string, len(l.entries))
	for i, e := range l.entries {
		names[i] = "“" + e.Name + "”"
	}
	return "Your lists are " + strings.Join(names, ", ") + "."
}

// checkName refuses a name that the person chose and cannot have. mu must be held.
func (l *Library) checkName(name string) error {
	if utf8.RuneCountInString(name) > longestName {
		return list.Problemf(list.Invalid, "That name is too long. Keep it to %d characters.", longestName)
	}
	if taken := l.named(name); taken != nil {
		return list.Problemf(list.Invalid, "There is already a list called “%s”. Choose another name, or remove that list first.", taken.Name)
	}
	return nil
}

// freeName numbers a guessed name until no list has it. mu must be held.
func (l *Library) freeName(guess string) string {
	letters := []rune(cmp.Or(tidyName(guess), "List"))
	guess = strings.TrimSpace(string(letters[:min(len(letters), longestName)]))
	name := guess
	for n := 2; l.named(name) != nil; n++ {
		name = fmt.Sprintf("%s %d", guess, n)
	}
	return name
}
