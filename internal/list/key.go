package list

import "strings"

// KeySeparator stands between the parts of a key that spans several columns.
const KeySeparator = "\x1f"

// JoinKey makes a row's key from its cells in the key columns.
func JoinKey(parts ...string) string { return strings.Join(parts, KeySeparator) }

// Key returns the key of a row, given the IDs of the key columns.
func (b *Batch) Key(row int, columns []string) string {
	parts := make([]string, len(columns))
	for i, id := range columns {
		parts[i] = string(b.Cell(row, id))
	}
	return JoinKey(parts...)
}
