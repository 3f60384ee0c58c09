// Package list is the vocabulary that every other package shares: definitions,
// columns, cells, batches, states and problems. It imports nothing of ours.
package list

// Definition is what the person chose: where a list lives and how to read it.
// It is saved in the settings file and never holds a secret.
type Definition struct {
	// ID never changes and names the list in the store and the API.
	ID   string `json:"id"`
	Name string `json:"name"`
	URL  string `json:"url"`
	// Kind names the protocol that reads URL.
	Kind string `json:"kind"`
	// Identity is the source's own lasting name for the list, if it has one.
	Identity string `json:"identity,omitempty"`
	// Site is the title of the place that the list belongs to, if it has one.
	Site string `json:"site,omitempty"`
	// Columns holds the IDs of the columns to copy besides the key. Empty means all.
	Columns []string `json:"columns,omitempty"`
	// Key holds the IDs of the columns that identify a row. It may be empty.
	Key []string `json:"key,omitempty"`
	// Options are the protocol's own settings, such as the path to the rows.
	Options map[string]string `json:"options,omitempty"`
}
