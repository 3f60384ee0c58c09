package protocols

import (
	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/source/sharepoint"
)

// FileClient returns the client that fetches a file which a list names.
func FileClient(pool *fetch.Pool, definition list.Definition, address string, rules fetch.FileRules) (*fetch.Client, error) {
	client, err := pool.FileClient(address, rules)
	if err == nil && definition.Kind == sharepoint.Protocol.Kind && rules.IsHome(client.Address()) {
		client = sharepoint.ForFile(definition, client)
	}
	return client, err
}
