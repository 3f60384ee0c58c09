package fetch

import (
	"net/http"
	"strconv"
	"strings"
	"time"
)

const longestFreshness = 365 * 24 * time.Hour

// FreshFor returns how much longer an answer says that it stays fresh, or 0.
func FreshFor(header http.Header) time.Duration {
	lifetime, stated := time.Duration(0), false
	for directive := range strings.SplitSeq(strings.ToLower(strings.Join(header.Values("Cache-Control"), ",")), ",") {
		switch name, value, hasValue := strings.Cut(strings.TrimSpace(directive), "="); {
		case name == "no-store", name == "no-cache" && !hasValue: // with a value, it is about single headers
			return 0
		case name == "max-age" && !stated:
			lifetime, stated = headerSeconds(value), true
		}
	}
	if !stated {
		lifetime = min(timeUntil(header, "Expires"), longestFreshness)
	}
	return max(max(lifetime, 0)-headerSeconds(header.Get("Age")), 0)
}

func headerSeconds(text string) time.Duration {
	// Nonsense gives 0, and too large a number the largest.
	seconds, _ := strconv.ParseUint(strings.Trim(text, `" `), 10, 32)
	return min(time.Duration(seconds)*time.Second, longestFreshness)
}

// timeUntil measures the time to a header's date on the server's clock, since
// this computer's may be wrong. It is 0 if the header holds no date.
func timeUntil(header http.Header, name string) time.Duration {
	until, err := http.ParseTime(header.Get(name))
	if err != nil {
		return 0
	}
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return until.Sub(now)
	}
	return time.Until(until)
}

// Validator names the state of what is at one address. At most one field is set; the zero value names nothing.
type Validator struct {
	ETag     string `json:"etag,omitempty"`
	Modified string `json:"modified,omitempty"`
}

// ValidatorOf returns the validator of an answer, if it has one that can be trusted.
func ValidatorOf(header http.Header) Validator {
	// Dates count whole seconds, so a second edit within the same one would never show.
	// One more is allowed for the time between reading the data and dating the answer.
	settled := header.Get("Date") != "" && timeUntil(header, "Last-Modified") <= -2*time.Second
	modified, err := http.ParseTime(header.Get("Last-Modified"))
	tag := header.Get("ETag")
	// nginx makes its tags from that same date.
	tagIsDate := err == nil && strings.Contains(tag, strconv.FormatInt(modified.Unix(), 16)+"-")
	switch {
	case tag != "" && (settled || !tagIsDate):
		return Validator{ETag: tag}
	case settled:
		return Validator{Modified: header.Get("Last-Modified")}
	default:
		return Validator{}
	}
}

// Condition adds to a request's header what makes the server answer 304 if nothing has changed.
func (v Validator) Condition(header http.Header) http.Header {
	// Caches on the way must ask the source. With no-cache, Express would never answer 304.
	header.Set("Cache-Control", "max-age=0")
	if v.ETag != "" {
		header.Set("If-None-Match", v.ETag)
	} else {
		header.Set("If-Modified-Since", v.Modified)
	}
	return header
}

// ConfirmedBy reports whether the answer to a conditional request says that nothing has changed.
func (v Validator) ConfirmedBy(answer *Answer) bool {
	// A file that was put back from a backup is "not modified since" too, but has another date.
	modified := answer.Header.Get("Last-Modified")
	return answer.Status == http.StatusNotModified && (v.ETag != "" || modified == "" || modified == v.Modified)
}
