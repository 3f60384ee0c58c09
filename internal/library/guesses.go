package library

import (
	"maps"
	"slices"

	"satchel/internal/list"
	"satchel/internal/source"
)

// NoKey, as the only part of a key, says that no column identifies a row.
const NoKey = "none"

// overruled is what the person decided in Satchel's place. The rest is guessed
// anew whenever the source is recognised again.
type overruled struct {
	Pinned  map[string]string `json:"pinned,omitempty"`
	Keyless bool              `json:"keyless,omitempty"`
}

func (o overruled) after(changes Settings) overruled {
	o.Pinned = merged(o.Pinned, changes.overrules())
	maps.DeleteFunc(o.Pinned, func(_, value string) bool { return value == "" })
	if changes.Key != nil {
		o.Keyless = changes.wantsNoKey()
	}
	return o
}

func (l *Library) overruledOf(e *entry) overruled {
	l.mu.Lock()
	defer l.mu.Unlock()
	return e.overruled
}

func merged[Value any](under, over map[string]Value) map[string]Value {
	both := map[string]Value{}
	maps.Copy(both, under)
	maps.Copy(both, over)
	return both
}

// overrules returns the guesses that these settings overrule or hand back, the path to the rows among them.
func (s Settings) overrules() map[string]string {
	if s.RowsPath == nil {
		return s.Guesses
	}
	return merged(s.Guesses, map[string]string{source.OptionRows: *s.RowsPath})
}

func (s Settings) wantsNoKey() bool { return slices.Equal(s.Key, []string{NoKey}) }

// namedKey returns the columns that were named as the key.
func (s Settings) namedKey() []string {
	if s.wantsNoKey() {
		return nil
	}
	return s.Key
}

// agreesWith reports whether a list is already read as these settings ask.
func (s Settings) agreesWith(e *entry) bool {
	for option, value := range s.overrules() {
		if value != "" && value != e.Options[option] && value != e.Pinned[option] {
			return false
		}
	}
	return len(s.Key) == 0 || slices.Equal(s.namedKey(), e.Key)
}

// Questions returns the guesses that the data cannot decide and the person has not.
func (p Preview) Questions() []source.Guess { return questions(p.Guesses) }

func questions(guesses []source.Guess) []source.Guess {
	return slices.DeleteFunc(slices.Clone(guesses), func(guess source.Guess) bool { return guess.Question == "" })
}

func hasColumns(columns []list.Column, ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool {
		return !slices.ContainsFunc(columns, func(column list.Column) bool { return column.ID == id })
	})
}
