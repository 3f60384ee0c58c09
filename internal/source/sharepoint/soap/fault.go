package soap

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"satchel/internal/list"
)

// The server translates its messages, so faults are told apart by their codes.
const (
	codeNoList    = "0x82000006"
	codeDenied    = "0x80070005"
	codeThreshold = "0x80070024"
	codeLookups   = "0x80070093"
)

type fault struct {
	Summary string `xml:"faultstring"`
	Text    string `xml:"detail>errorstring"`
	Code    string `xml:"detail>errorcode"`
}

func (f *fault) Error() string { return strings.Join(strings.Fields(cmp.Or(f.Text, f.Summary)), " ") }

func hasCode(err error, code string) bool {
	f, isFault := errors.AsType[*fault](err)
	return isFault && f.Code == code
}

// isUnexplained reports a fault whose code, if it has one, says nothing that we know.
func isUnexplained(err error) bool {
	_, isFault := errors.AsType[*fault](err)
	return isFault && list.CauseOf(err) == list.ServerError
}

// judge makes a fault final: unlike a bare 500, it would only come again.
func (w *Web) judge(status int, body []byte) error {
	if status != http.StatusInternalServerError {
		return nil
	}
	f, _ := parse[fault](body, "Fault")
	if f == nil {
		return nil
	}
	f.Code = strings.ToLower(strings.TrimSpace(f.Code))
	host := w.client.Host()
	switch f.Code {
	case codeNoList:
		return w.gone().Because(f)
	case codeDenied:
		return list.Problemf(list.Denied, "%s does not permit you to read this list. Ask its owner for access.", host).Because(f)
	case codeThreshold:
		return list.Problemf(list.Unreadable, "%s will not send that many items at once. Choose a smaller page size for this list.", host).Because(f)
	case codeLookups:
		return list.Problemf(list.Unreadable, "%s will not send this list's lookup and person columns. Choose fewer columns to copy.", host).Because(f)
	default:
		return list.Problemf(list.ServerError, "SharePoint at %s reported a problem: “%v” Try again later, or tell whoever runs the site.", host, f).Because(f)
	}
}

func (w *Web) gone() *list.Problem {
	return list.Problemf(list.Gone, "This list is no longer on %s. It may have been deleted; ask the site's owner.", w.client.Host())
}
