package simulator

import (
	"fmt"
	"sort"
	"strconv"
	"strings"
	"time"
)

// The values of ChangeType.
const (
	changeAdd          = 1
	changeUpdate       = 2
	changeDelete       = 3
	changeRename       = 4
	changeMoveAway     = 5
	changeMoveInto     = 6
	changeRestore      = 7
	changeSystemUpdate = 15
)

const (
	logRetention = 60 * 24 * time.Hour
	unixInTicks  = 621355968000000000
)

type change struct {
	number, kind int
	item         *item // nil for a change to the list itself
	at           time.Time
}

// ExpireTokens empties the change log, so every token issued so far is too old.
// Tokens also expire after 60 days on the farm's clock.
func (l *List) ExpireTokens() {
	defer l.farm.edit()()
	l.farm.sequence++
	l.log, l.logStart = nil, l.farm.sequence
}

// RestoreFromBackup logs a Restore of the whole list, after which a client must read everything again.
func (l *List) RestoreFromBackup() {
	defer l.farm.edit()()
	l.record(changeRestore, nil)
}

func (l *List) record(kind int, it *item) {
	l.farm.sequence++
	l.modified = l.farm.now()
	l.log = append(l.log, change{l.farm.sequence, kind, it, l.modified})
}

func (l *List) token(number int, at time.Time) string {
	return fmt.Sprintf("1;3;%s;%d;%d", l.id, unixInTicks+at.Unix()*1e7, number)
}

func (l *List) currentToken() string { return l.token(l.farm.sequence, l.farm.now()) }

var (
	errTokenMalformed = &failure{400, "-2146233086, System.ArgumentOutOfRangeException", "Specified argument was out of the range of valid values."}
	errTokenForeign   = &failure{400, "-2130575173, Microsoft.SharePoint.SPException", "Cannot use the changeToken from a different object."}
	errTokenExpired   = &failure{500, "-2146232832, Microsoft.SharePoint.SPException", "The changeToken refers to a time before the start of the current change log."}
)

func (l *List) changesSince(token string) ([]change, *failure) {
	parts := strings.Split(token, ";")
	if len(parts) != 5 {
		return nil, errTokenMalformed
	}
	ticks, badTicks := strconv.ParseInt(parts[3], 10, 64)
	number, badNumber := strconv.Atoi(parts[4])
	switch {
	case badTicks != nil || badNumber != nil || number > l.farm.sequence:
		return nil, errTokenMalformed
	case parts[1] != "3" || parts[2] != l.id:
		return nil, errTokenForeign
	case number < l.logStart || l.farm.now().Sub(time.Unix((ticks-unixInTicks)/1e7, 0)) > logRetention:
		return nil, errTokenExpired
	}
	return l.log[sort.Search(len(l.log), func(i int) bool { return l.log[i].number > number }):], nil
}
