package simulator

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"
)

const restChangeCap = 1000

type changeQuery struct {
	Metadata                                         *struct{ Type string } `json:"__metadata"`
	Item, List                                       bool
	Add, Update, DeleteObject, Rename, Move, Restore bool
	SystemUpdate                                     bool
	ChangeTokenStart                                 *struct{ StringValue string }
	FetchLimit                                       json.Number
}

func (q changeQuery) wants(ch change) bool {
	return choose(ch.item == nil, q.List, q.Item) && [...]bool{
		changeAdd: q.Add, changeUpdate: q.Update, changeDelete: q.DeleteObject, changeRename: q.Rename,
		changeMoveAway: q.Move, changeMoveInto: q.Move, changeRestore: q.Restore, changeSystemUpdate: q.SystemUpdate,
	}[ch.kind]
}

func (c *call) getChanges(l *List) *failure {
	var body struct{ Query *changeQuery }
	contentType := c.Header.Get("Content-Type")
	if json.Unmarshal(c.input, &body) != nil || body.Query == nil || !strings.Contains(contentType, "json") {
		return invalid("The request body is not a valid change query.")
	}
	q, verboseBody, old := body.Query, strings.Contains(contentType, "verbose"), c.farm.opts.Version == SP2013
	switch {
	case !verboseBody && (old || q.Metadata != nil):
		return invalid("The request body needs Content-Type: application/json;odata=verbose.")
	case old && q.FetchLimit != "":
		return invalid("The property 'FetchLimit' does not exist on type 'SP.ChangeQuery'.")
	}
	log := l.log
	if q.ChangeTokenStart != nil {
		var refusal *failure
		log, refusal = l.changesSince(q.ChangeTokenStart.StringValue)
		if refusal != nil && (refusal != errTokenExpired || !c.farm.opts.SilentExpiry) {
			return refusal
		}
	}
	limit := restChangeCap
	if asked, _ := strconv.Atoi(q.FetchLimit.String()); asked > 0 {
		limit = min(limit, asked)
	}
	entries := []entity{}
	for _, ch := range log {
		if len(entries) == limit {
			break
		}
		if !q.wants(ch) {
			continue
		}
		e := entity{"SP.ChangeList", props{
			"ChangeToken": tokenEntity(l.token(ch.number, ch.at)), "ChangeType": ch.kind,
			"Time": ch.at.Format(time.RFC3339), "ListId": l.id, "WebId": l.web.id,
		}}
		if ch.item != nil {
			e.kind, e.props["ItemId"], e.props["UniqueId"] = "SP.ChangeItem", ch.item.id, l.uniqueID(ch.item)
		}
		entries = append(entries, e)
	}
	return c.send(entries, nil)
}
