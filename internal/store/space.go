package store

import "slices"

// LargestValue is the most bytes that a value in a Space may have.
const LargestValue = chunkSize

// Space is plain keys and values beside the lists, for what is not rows. It is
// as durable, and as encrypted, as they are.
type Space struct {
	disk   *disk
	prefix []byte
}

// Entry is a key to set in a Space, or to delete if the value is nil.
type Entry struct{ Key, Value []byte }

// Space returns the space with this name.
func (s *Store) Space(name string) Space { return Space{s.disk, []byte("s/" + name + "/")} }

func (s Space) key(key []byte) []byte { return slices.Concat(s.prefix, key) }

// Read returns a key's value, or nil if there is none.
func (s Space) Read(key []byte) ([]byte, error) { return s.disk.read(s.key(key)) }

// Write makes the entries durable. Up to a megabyte of them are written all or none; more are split, in order.
func (s Space) Write(entries ...Entry) error {
	prefixed := make([]entry, len(entries))
	for i, e := range entries {
		prefixed[i] = entry{s.key(e.Key), e.Value}
	}
	return s.disk.write(prefixed...)
}

// Each visits the entries under a prefix, in key order. The slices last only
// for the call, which must not use the store.
func (s Space) Each(prefix []byte, visit func(key, value []byte)) error {
	return s.disk.each(s.key(prefix), func(key, value []byte) { visit(key[len(s.prefix):], value) })
}

// Remove deletes all under the prefixes. If size, their bytes in all, is large, the space comes back at once.
func (s Space) Remove(size int64, prefixes ...[]byte) error {
	prefixed := make([][]byte, len(prefixes))
	for i, prefix := range prefixes {
		prefixed[i] = s.key(prefix)
	}
	return s.disk.remove(size, prefixed...)
}
