package fetch

import (
	"bufio"
	"errors"
	"io"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"strings"

	"satchel/internal/list"
)

// NotAllowedError is behind the problem of a file that lies at an origin which has not been allowed.
type NotAllowedError struct{ Origin string }

func (e *NotAllowedError) Error() string { return e.Origin + " is not allowed" }

// NotAllowed words a NotAllowedError.
func NotAllowed(origin string) *list.Problem {
	return list.Problemf(list.Denied, "This file is on another site, %s. Allow that site for this column to fetch it.", origin).Because(&NotAllowedError{origin})
}

// FileRules say how a file that a list names may be fetched.
type FileRules struct {
	// Home is the list's origin, the only one that gets its sign-in. It is empty for a list on a disk.
	Home string
	// MayVisit is asked before a request goes to any other origin.
	MayVisit func(origin string) bool
}

// IsHome reports whether an address is at the list's own origin.
func (r FileRules) IsHome(address *url.URL) bool {
	home, err := url.Parse(r.Home)
	return err == nil && r.Home != "" && (&Client{address: home}).isHome(address)
}

// FileClient returns a client for one file, to be asked with AnyContent. It takes no page in the file's place.
func (p *Pool) FileClient(address string, rules FileRules) (*Client, error) {
	client, err := p.Client(address)
	if err != nil {
		return nil, err
	}
	if !rules.IsHome(client.address) && !rules.MayVisit(origin(client.address)) {
		return nil, NotAllowed(origin(client.address))
	}
	client.file = &rules
	return client, nil
}

// signInOrigin is the origin whose account the client uses, or "" for none.
func (c *Client) signInOrigin() string {
	switch {
	case c.file == nil:
		return origin(c.address)
	case c.file.IsHome(c.address):
		return c.file.Home
	default:
		return ""
	}
}

var (
	signInHost = regexp.MustCompile(`^(login|sso|adfs|sts|auth|accounts)\.`)
	pageName   = regexp.MustCompile(`(?i)\.([sxm]?html?|mht|aspx?|php|jsp|master)$`)
)

// checkFileRedirect signs nothing once the trail has left home, so another site cannot steer a signed request.
func (c *Client) checkFileRedirect(next *http.Request) error {
	target := tidy(next.URL)
	if c.file.IsHome(target) {
		return nil
	}
	attemptOf(next.Context()).wire = nil
	isElsewhere := path.Base(target.Path) != path.Base(c.address.Path)
	switch {
	case target.Scheme != "http" && target.Scheme != "https":
		return list.Problemf(list.Unreadable, "%s redirects to something that is no web address. Try the file in your browser.", c.Host())
	case c.file.MayVisit(origin(target)):
		return nil
	case isElsewhere && (signInPath.MatchString(target.Path) || signInHost.MatchString(target.Host)):
		return c.signInInstead(next.Response, target)
	default:
		return NotAllowed(origin(target))
	}
}

func (c *Client) signInInstead(answer *http.Response, page *url.URL) error {
	return list.Problemf(list.NeedsSignIn, "A sign-in page came back instead of the file at %s. Sign in to the site, or to this network, and try again.",
		c.Host()).Because(pageRefusal(answer, page))
}

func (c *Client) openFile(answer *http.Response, raw io.Reader) (*Response, error) {
	body := bufio.NewReaderSize(raw, excerptBytes)
	start, err := body.Peek(sniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if answer.StatusCode == http.StatusOK && isWebPage(answer.Header, start) {
		page, _ := body.Peek(excerptBytes) // A fault shows again when the body is read.
		if err := c.refusePage(answer, page); err != nil {
			return nil, err
		}
	}
	return responseOf(answer, body), nil
}

// refusePage lets a page pass only if it is the file itself.
func (c *Client) refusePage(answer *http.Response, page []byte) error {
	final := answer.Request.URL
	isMoved := answer.Request.Response != nil && path.Base(final.Path) != path.Base(c.address.Path)
	switch {
	case strings.HasPrefix(answer.Header.Get("Content-Disposition"), "attachment"):
		return nil
	case signInPage.Match(page) || isMoved && signInPath.MatchString(final.Path):
		return c.signInInstead(answer, final)
	case isMoved || strings.Contains(answer.Header.Get("Content-Type"), "html") && !pageName.MatchString(c.address.Path):
		return list.Problemf(list.Unreadable, "%s sent a web page instead of the file. Open its address in your browser.", c.Host()).Because(ErrWebPage)
	default:
		return nil
	}
}
