package schema

import (
	"satchel/internal/list"
	"satchel/internal/source"
)

// OfflineCaution is the Caution of a list that is marked ExcludeFromOfflineClient.
const OfflineCaution = "The owner of this list has asked that it not be copied for offline use."

// CheckOffline refuses a marked list that the person has not given the go-ahead for.
func CheckOffline(isMarked bool, definition list.Definition) error {
	if !isMarked || source.HasGoAhead(definition) {
		return nil
	}
	return list.Problemf(list.Denied, "%s If you are allowed to keep a copy, add the list again and confirm that.", OfflineCaution)
}
