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
	names := make([]string, len(l.entries))
	for i, e := range l.entries {
		names[i] = e.Name
	}
	return nil, list.Problemf(list.NotFound, "There is no list called “%s”. %s", WithoutSecret(name), suggest(name, names, "Your lists are", "Add a list first."))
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

// suggest offers the name nearest to what was typed, or else all of them after the words in all.
func suggest(typed string, names []string, all, none string) string {
	if len(names) == 0 {
		return none
	}
	typed = strings.ToLower(typed)
	distance := func(name string) int {
		if name = strings.ToLower(name); typed != "" && strings.Contains(name, typed) {
			return 1
		}
		return levenshtein.ComputeDistance(typed, name)
	}
	nearest := slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) })
	if distance(nearest) <= max(2, utf8.RuneCountInString(typed)/3) {
		return fmt.Sprintf("Did you mean “%s”?", nearest)
	}
	return all + " “" + strings.Join(names, "”, “") + "”."
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

func checkLength(name string) error {
	if utf8.RuneCountInString(name) > longestName {
		return list.Problemf(list.Invalid, "That name is too long. Keep it to %d characters.", longestName)
	}
	return nil
}

// checkName refuses a name that the person chose and cannot have. mu must be held.
func (l *Library) checkName(name string) error {
	if err := checkLength(name); err != nil {
		return err
	}
	if taken := l.named(name); taken != nil {
		return list.Problemf(list.Invalid, "There is already a list called “%s”. Choose another name, or remove that list first.", taken.Name)
	}
	return nil
}

// freeName numbers a guessed name until no list has it. mu must be held.
func (l *Library) freeName(guess string) string {
	return numbered(guess, "List", func(name string) bool { return l.named(name) != nil })
}

func numbered(guess, fallback string, isTaken func(string) bool) string {
	letters := []rune(cmp.Or(tidyName(guess), fallback))
	guess = strings.TrimSpace(string(letters[:min(len(letters), longestName)]))
	name := guess
	for n := 2; isTaken(name); n++ {
		name = fmt.Sprintf("%s %d", guess, n)
	}
	return name
}

// SavedNames returns the names of the lists in a data folder, without opening or creating it.
func SavedNames(dir string) ([]string, error) {
	saved, _, _, err := findSettings(dir)
	names := make([]string, len(saved.Lists))
	for i, each := range saved.Lists {
		names[i] = each.Name
	}
	return names, err
}
